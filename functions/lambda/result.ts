import { isUtf8 } from 'node:buffer';
import type { APIGatewayProxyResult } from 'aws-lambda';

/** Lambda's 6 MiB, less room for the headers. */
const MAX_BODY_BYTES = 6_200_000;
const TEXTUAL_TYPE = /^text\/|[/+](json|xml)\s*(;|$)/i;
const BYTE_ORDER_MARK = '\uFEFF';

/** A result that both payload versions take, and from which the client gets the very bytes of the response. */
export async function toResult(response: Response): Promise<APIGatewayProxyResult> {
  const bytes = Buffer.from(await response.arrayBuffer());
  const text = asText(bytes, response.headers);
  const body = text ?? bytes.toString('base64');
  const headers = Object.fromEntries(response.headers);
  return { statusCode: response.status, headers, body, isBase64Encoded: text === undefined };
}

/** Gives nothing where text might not come out as the same bytes, or would not fit once escaped as JSON. */
function asText(bytes: Buffer, headers: Headers): string | undefined {
  if (bytes.length > 0 && !(TEXTUAL_TYPE.test(headers.get('Content-Type') ?? '') && isUtf8(bytes))) return undefined;
  const text = bytes.toString();
  return text.startsWith(BYTE_ORDER_MARK) || Buffer.byteLength(JSON.stringify(text)) > MAX_BODY_BYTES
    ? undefined
    : text;
}
