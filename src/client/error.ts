/** RFC 9457 problem details. Which further members it has depends on `code`. */
export interface ProblemDetails {
  code?: string;
  detail?: string;
  near?: string[];
  allowed?: string[];
  users?: string[];
  line?: number;
  column?: number;
}

/** Any failure of a request, except that it was aborted. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  /** The HTTP status, or 0 when no whole answer came. */
  readonly status: number;
  /** The API's own, such as `not-found`; or `network`; or `bad-response` for an answer that is not the API's. */
  readonly code: string;
  readonly url: string;
  readonly problem: ProblemDetails;

  constructor(url: string, status: number, problem: ProblemDetails, cause?: unknown) {
    super(problem.detail ?? `${url} answered with status ${status}.`, cause === undefined ? undefined : { cause });
    this.status = status;
    this.code = problem.code ?? 'bad-response';
    this.url = url;
    this.problem = problem;
  }
}

function problemIn(body: string): ProblemDetails {
  try {
    const problem: ProblemDetails | null = JSON.parse(body);
    return typeof problem?.detail === 'string' ? problem : {};
  } catch {
    // A URL that names another format gets its errors in that format, or as XML.
    const member = (name: string) =>
      new RegExp(`<${name}>([^<]*)</${name}>`)
        .exec(body)?.[1]
        ?.replace(/&lt;/g, '<')
        .replace(/&gt;/g, '>')
        .replace(/&amp;/g, '&');
    return { code: member('code'), detail: member('detail') };
  }
}

export async function refusalOf(url: string, response: Response): Promise<ApiError> {
  return new ApiError(url, response.status, problemIn(await response.text().catch(() => '')));
}

export function networkError(url: string, cause: unknown): ApiError {
  const { message, cause: inner } = cause as Error & { cause?: { message?: string; code?: string } };
  const detail = `No answer came from ${url}: ${inner?.message || inner?.code || message}.`;
  return new ApiError(url, 0, { code: 'network', detail }, cause);
}
