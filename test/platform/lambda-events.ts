export interface Call {
  method?: string;
  /** The path and query as a client sends them, without any stage. */
  url: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  stage?: string;
}

/** AWS passes a body of a textual type on as text, and any other in base64. */
function bodyOf({ body, headers }: Call) {
  if (body === undefined) return { isBase64Encoded: false };
  const isBase64Encoded = !/^text\/|^application\/(xml|json)/.test(headers?.['content-type'] ?? '');
  return { body: Buffer.from(body).toString(isBase64Encoded ? 'base64' : 'utf8'), isBase64Encoded };
}

function headersOf({ body, headers }: Call) {
  return { ...(body !== undefined && { 'content-length': `${Buffer.from(body).length}` }), ...headers };
}

function payload2(call: Call, domainName: string, rawPath: string) {
  return {
    version: '2.0',
    routeKey: '$default',
    rawPath,
    rawQueryString: call.url.split('?')[1] ?? '',
    headers: { host: domainName, ...headersOf(call) },
    requestContext: {
      domainName,
      stage: call.stage ?? '$default',
      http: { method: call.method ?? 'GET', path: rawPath },
    },
    ...bodyOf(call),
  };
}

export function functionUrl(call: Call) {
  return payload2(call, 'abc.lambda-url.us-east-1.on.aws', call.url.split('?')[0]);
}

/** An HTTP API decodes the path, and leaves a named stage in it. */
export function httpApi(call: Call) {
  const path = (call.stage ? `/${call.stage}` : '') + decodeURIComponent(call.url.split('?')[0]);
  return payload2(call, 'abc.execute-api.us-east-1.amazonaws.com', path);
}

/** A REST API decodes the query, and takes its stage out of the path. */
export function restApi(call: Call) {
  const [path, search] = call.url.split('?');
  const query = new URLSearchParams(search);
  const stage = call.stage ?? 'prod';
  const headers = headersOf(call);
  return {
    resource: '/{proxy+}',
    httpMethod: call.method ?? 'GET',
    path,
    headers,
    multiValueHeaders: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value]])),
    queryStringParameters: search ? Object.fromEntries(query) : null,
    multiValueQueryStringParameters: search
      ? Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]))
      : null,
    requestContext: { domainName: 'abc.execute-api.us-east-1.amazonaws.com', stage, path: `/${stage}${path}` },
    body: null,
    ...bodyOf(call),
  };
}

export const SCHEDULED = { source: 'aws.events', 'detail-type': 'Scheduled Event', detail: {} };
