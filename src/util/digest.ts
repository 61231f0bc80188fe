/** A quick 96-bit hash that needs no `await`. It tells changes apart, and guards no secret. */
export function digest(value: unknown): string {
  const json = JSON.stringify(value);
  let a = 0x011c9dc5;
  let b = 0x1e3779b9;
  let c = 0x3f4a7c15;
  for (let index = 0; index < json.length; index++) {
    const unit = json.charCodeAt(index);
    a = Math.imul(a ^ unit, 0x85ebca6b);
    b = Math.imul(b ^ unit, 0xc2b2ae35);
    c = Math.imul(c ^ unit, 0x27d4eb2f);
    a ^= a >>> 13;
    b ^= b >>> 15;
    c ^= c >>> 17;
  }
  return [a, b, c].map((lane) => (lane >>> 0).toString(36).padStart(7, '0')).join('');
}
