import { concat, jsonBytes, NEWLINE, parseJson, unshared } from './bytes.js';

async function pipe(parts: readonly Uint8Array[], through: GenericTransformStream): Promise<Uint8Array> {
  const source = new ReadableStream({
    start(controller) {
      for (const part of parts) if (part.length) controller.enqueue(unshared(part));
      controller.close();
    },
  });
  return new Uint8Array(await new Response(source.pipeThrough(through)).arrayBuffer());
}

export function gzip(...parts: Uint8Array[]): Promise<Uint8Array> {
  return pipe(parts, new CompressionStream('gzip'));
}

/** Rejects when the bytes are cut short or damaged. */
export function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  return pipe([bytes], new DecompressionStream('gzip'));
}

/** One line of JSON, to stand before a body that it describes. */
export function headerLine(header: unknown): Uint8Array {
  return concat([jsonBytes(header), Uint8Array.of(NEWLINE)]);
}

export function splitHeader<Header>(bytes: Uint8Array): { header: Header; body: Uint8Array } {
  const end = bytes.indexOf(NEWLINE);
  return { header: parseJson<Header>(bytes.subarray(0, end)), body: bytes.subarray(end + 1) };
}
