const BLOCK_BYTES = 512_000;

/** Fresh memory costs more than the copying does, so all files pass through this. */
const buffer = Buffer.allocUnsafe(BLOCK_BYTES);

/** The bytes of some pieces, text as UTF-8. Each block lasts until the next is asked for, of this call or another. */
export function* blocksOf(pieces: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  let end = 0;
  for (const piece of pieces) {
    // With room for the worst case, a text is read once and not twice.
    const most = typeof piece === 'string' ? piece.length * 3 : piece.length;
    if (end > 0 && end + most > BLOCK_BYTES) {
      yield buffer.subarray(0, end);
      end = 0;
    }
    if (most > BLOCK_BYTES) yield typeof piece === 'string' ? Buffer.from(piece) : piece;
    else if (typeof piece === 'string') end += buffer.write(piece, end);
    else {
      buffer.set(piece, end);
      end += most;
    }
  }
  if (end > 0) yield buffer.subarray(0, end);
}
