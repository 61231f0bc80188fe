import { ref, type Schema, STRING } from './schema.js';

/** By status. */
type Responses = Partial<Record<number, Schema>>;

export interface Operation {
  id: string;
  tag: 'Discovery' | 'Reading' | 'Writing' | 'Files' | 'Events' | 'Members';
  summary: string;
  description?: string;
  /** Names among the document's components. */
  parameters?: readonly string[];
  /** By media type. */
  body?: Record<string, Schema>;
  responses: Responses;
  needsToken?: boolean;
}

export type PathItem = Partial<Record<'get' | 'put' | 'post' | 'delete', Operation>>;

const HEADERS: Readonly<Record<string, string>> = {
  ETag: 'A strong validator. That of a source is what `If-Match` takes.',
  Link: 'The links of the response (RFC 8288).',
  Location: 'Where to go, or what was created.',
  'Content-Range': 'The bytes that were sent, and the size of the file.',
  'Retry-After': 'The seconds to wait before asking again.',
  'WWW-Authenticate': '`Bearer`.',
  Allow: 'The methods that the address takes.',
};

const ERRORS: readonly (readonly [status: number, name: string, description: string, header?: string])[] = [
  [400, 'BadRequest', 'The address, a parameter or the body is wrong.'],
  [401, 'Unauthorized', 'There is no valid token.', 'WWW-Authenticate'],
  [403, 'Forbidden', 'The token lacks the right.'],
  [404, 'NotFound', 'There is no such thing, or the conditions exclude it.'],
  [405, 'MethodNotAllowed', 'The address does not take this method.', 'Allow'],
  [409, 'Conflict', 'It exists already, is in use, or is not empty.'],
  [410, 'Gone', 'The cursor or the token has expired. Start again without it.'],
  [412, 'PreconditionFailed', '`If-Match` or `If-None-Match` does not hold.'],
  [413, 'ContentTooLarge', 'The request or its answer is over a limit.'],
  [416, 'RangeNotSatisfiable', 'The range lies outside the file.', 'Content-Range'],
  [422, 'UnprocessableContent', 'A document is not well-formed, or not of that type.'],
  [500, 'InternalServerError', 'The service has a fault, or is set up wrongly.'],
  [503, 'ServiceUnavailable', 'Storage fails, or work is not finished. Ask again.', 'Retry-After'],
];

function headers(...names: string[]): Schema {
  return Object.fromEntries(names.map((name) => [name, ref(name, 'headers')]));
}

export function content(schemas: Record<string, Schema>): Schema {
  return Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }]));
}

function anyOf(names: readonly string[]): Schema {
  return names.length > 1 ? { anyOf: names.map((name) => ref(name)) } : ref(names[0] ?? '');
}

export function errors(...statuses: number[]): Responses {
  const wanted = ERRORS.filter(([status]) => statuses.includes(status));
  return Object.fromEntries(wanted.map(([status, name]) => [status, ref(name, 'responses')]));
}

export function success(description: string, types: Record<string, Schema>, ...headerNames: string[]): Schema {
  return { description, headers: headers('ETag', 'Link', ...headerNames), content: content(types) };
}

/** In any of the four formats. Its JSON has one of these schemas. */
export function readable(description: string, ...schemas: string[]): Schema {
  const json = anyOf(schemas);
  return success(description, {
    'application/json': json,
    'application/xml': {},
    'text/html': STRING,
    'text/markdown': STRING,
  });
}

/** The answer to a write. */
export function record(description: string, ...schemas: string[]): Schema {
  return success(description, { 'application/json': anyOf(schemas), 'application/xml': {} }, 'Location');
}

export function reading(operation: Operation): Operation {
  const redirects = { 304: ref('NotModified', 'responses'), 307: ref('Redirect', 'responses') };
  return {
    ...operation,
    parameters: [...(operation.parameters ?? []), 'doc', 'If-None-Match'],
    responses: { ...redirects, ...errors(400, 401, 403, 404, 413, 422, 500, 503), ...operation.responses },
  };
}

export function writing(operation: Operation): Operation {
  return {
    ...operation,
    needsToken: true,
    parameters: [...(operation.parameters ?? []), 'fmt', 'json'],
    responses: { ...errors(400, 401, 403, 404, 405, 413, 500, 503), ...operation.responses },
  };
}

export function sharedHeaders(): Schema {
  return Object.fromEntries(
    Object.entries(HEADERS).map(([name, description]) => [name, { description, schema: STRING }]),
  );
}

export function sharedResponses(): Schema {
  const problem = content({
    'application/problem+json': ref('Problem'),
    'application/problem+xml': {},
    'text/html': STRING,
  });
  const failures = ERRORS.map(([, name, description, header]) => [
    name,
    { description, headers: header ? headers(header) : undefined, content: problem },
  ]);
  return {
    NotModified: { description: 'The ETag in `If-None-Match` is current.' },
    Redirect: {
      description: 'To the nearest language or place, to a topic, to the bucket, or to the next step of long work.',
      headers: headers('Location'),
    },
    ...Object.fromEntries(failures),
  };
}
