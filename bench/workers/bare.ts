import { Hono } from 'hono';

let bytes: Uint8Array<ArrayBuffer> | undefined;

/** The least that a Hono Worker can do: send the same bytes, from memory, for any path. */
export default new Hono<{ Bindings: { BODY: string } }>().get('*', (context) => {
  bytes ??= new TextEncoder().encode(context.env.BODY);
  return new Response(bytes, { headers: { 'Content-Type': 'application/json' } });
});
