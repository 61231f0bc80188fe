import { describe, expect, it } from 'vitest';
import { decodeText, decodeXml, xmlEncodingOf } from '../../src/xml/decode.js';

const declared = (encoding: string, ...content: number[]) =>
  Buffer.concat([Buffer.from(`<?xml version="1.0" encoding='${encoding}'?><a>`), Buffer.from(content)]);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('decodeXml', () => {
  it.each([
    ['utf-8', Buffer.from('<a>é'), 'é'],
    ['utf-8', Buffer.from('\uFEFF<?xml version="1.0" encoding="ISO-8859-1"?><a>é'), 'é'],
    ['utf-8', declared('UTF-16', 0xc3, 0xa9), 'é'],
    ['utf-16le', utf16('\uFEFF<a>é😀'), 'é😀'],
    ['utf-16le', utf16('<a>é'), 'é'],
    ['utf-16be', utf16('\uFEFF<a>é').swap16(), 'é'],
    ['utf-16be', utf16('<a>é').swap16(), 'é'],
    ['iso-8859-1', declared('ISO-8859-1', 0xe9), 'é'],
    ['windows-1252', declared('Windows-1252', 0x80, 0x93, 0x94), '€“”'],
    ['windows-1251', declared('windows-1251', 0xc4, 0xe0), 'Да'],
    ['shift_jis', declared('CP932', 0x93, 0xfa), '日'],
    ['gbk', declared('GBK', 0xd6, 0xd0), '中'],
  ])('reads %s (%#)', (label, bytes, text) => {
    expect(xmlEncodingOf(bytes)).toBe(label);
    expect(decodeXml(bytes).replace(/^(<\?xml.*\?>)?<a>/, '')).toBe(text);
  });

  it('says where undeclared legacy bytes stand, and does not guess', () => {
    const fault = expect.objectContaining({ code: 'bad-encoding', line: 2, column: 4 });
    expect(() => decodeXml(Buffer.from('<a>\r\ncafé</a>', 'latin1'))).toThrow(fault);
  });

  it('names an encoding that it does not know', () => {
    expect(() => decodeXml(declared('EBCDIC-CP-US'))).toThrow('"ebcdic-cp-us" is not supported');
    expect(() => decodeXml(Buffer.from([0xff, 0xfe, 0, 0, 0x3c, 0, 0, 0]))).toThrow('"utf-32le" is not supported');
  });
});

describe('decodeText', () => {
  it('takes a byte-order mark before the charset, and keeps line ends', () => {
    expect(decodeText(Buffer.from([0xe9, 13, 10]), 'Latin-1')).toBe('é\r\n');
    expect(decodeText(utf16('\uFEFFé'), 'latin1')).toBe('é');
  });

  it('never throws', () => {
    expect(decodeText(Buffer.from([0x61, 0xe9]), 'no-such-charset')).toBe('a\uFFFD');
  });
});
