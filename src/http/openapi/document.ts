import { VERSION } from '../address.js';
import type { Config } from '../config.js';
import { methodNotAllowed } from '../errors.js';
import { isRead } from '../finish.js';
import { contentType, type Reply } from '../reply.js';
import { contentPaths } from './content-paths.js';
import { content, type Operation, type PathItem, sharedHeaders, sharedResponses } from './operation.js';
import { discoveryPaths, eventPaths, filePaths, memberPaths } from './other-paths.js';
import { parameters } from './parameters.js';
import { ref, type Schema } from './schema.js';
import { schemas } from './schemas.js';

const DESCRIPTION = `DITA from a bucket, resolved on request.

The answer is XML unless another format is asked for: by a suffix on the path (\`.xml\`, \`.json\`, \`.html\`, \`.md\`), by \`fmt\`, or by \`Accept: application/json\`. Each GET can be a HEAD, and each path takes OPTIONS. In a path, \`get\` may stand for \`content\`, and so may \`put\`, \`post\` and \`delete\` with that method.`;

const TAGS: Readonly<Record<Operation['tag'], string>> = {
  Discovery: 'From the root down to the groups.',
  Reading: 'Lists, sources, resolved documents, search and sync.',
  Writing: 'Groups, documents and the entries of maps.',
  Files: 'Images, and any stored file by its path.',
  Events: 'What changed, in order.',
  Members: 'Tokens and their rights.',
};

function parameterRefs(names: readonly string[]): Schema[] {
  return names.map((name) => ref(name, 'parameters'));
}

function operationObject({
  id,
  tag,
  summary,
  description,
  parameters = [],
  body,
  responses,
  needsToken,
}: Operation): Schema {
  return {
    operationId: id,
    tags: [tag],
    summary,
    description,
    security: needsToken ? [{ token: [] }] : undefined,
    parameters: parameterRefs(parameters),
    requestBody: body && { content: content(body) },
    responses,
  };
}

function pathObject(path: string, item: PathItem): Schema {
  const operations = Object.entries(item).map(([method, operation]) => [method, operationObject(operation)]);
  return { parameters: parameterRefs(path.match(/(?<=\{)\w+/g) ?? []), ...Object.fromEntries(operations) };
}

function openApiDocument({ basePath, publicUrl = '' }: Config): Schema {
  const paths = [
    ...discoveryPaths(),
    ...contentPaths(),
    ...filePaths('image'),
    ...filePaths('file'),
    ...eventPaths(),
    ...memberPaths(),
  ];
  return {
    openapi: '3.1.0',
    info: {
      title: 'dita-edge',
      version: VERSION,
      description: DESCRIPTION,
      license: { name: 'Apache-2.0', identifier: 'Apache-2.0' },
    },
    externalDocs: { description: 'The manual', url: `${publicUrl}${basePath}/` },
    servers: [{ url: publicUrl + basePath || '/' }],
    security: [{}, { token: [] }],
    tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
    paths: Object.fromEntries(paths.map(([path, item]) => [path, pathObject(path, item)])),
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'The admin’s token, or a member’s.' } },
      parameters: parameters(),
      headers: sharedHeaders(),
      responses: sharedResponses(),
      schemas: schemas(),
    },
  };
}

/** OpenAPI 3.1. It needs no storage. */
export function describeApi(request: Request, config: Config): Reply {
  if (!isRead(request)) throw methodNotAllowed(request.method, ['GET', 'HEAD']);
  return {
    type: contentType('json'),
    lang: 'en',
    body: JSON.stringify(openApiDocument(config)),
    links: [
      { rel: 'self', href: `${config.basePath}/openapi.json` },
      { rel: 'up', href: `${config.basePath}/` },
    ],
  };
}
