import { describe, expect, it } from 'vitest';
import { apiWith, topic } from '../support/api.js';

const G = '/v0/en/content/docs';
const topics = { 'a.dita': topic('a', 'A'), 'b.dita': topic('b', 'B'), 'sub/ü &.dita': topic('c', 'C') };
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const tricky = `<?xml version="1.0"?>\r\n<!DOCTYPE map [<!ENTITY e "<topicref href='b.dita'/>"> <!-- it's </map> -->]>\r\n<map title='Café > é'>\r\n\t<!-- <topicref href="b.dita"/> -->\r\n\t<topicref   href = 'a.dita' />\r\n</map>\r\n<!-- </map> -->`;

describe('adding a topic to a map and taking it out', () => {
  it.each([
    ['UTF-8', Buffer.from(tricky)],
    ['UTF-16LE', utf16(tricky)],
    ['UTF-16BE', utf16(tricky).swap16()],
    ['Latin-1', Buffer.from(tricky.replace('?>', ' encoding="ISO-8859-1"?>'), 'latin1')],
    ['one line', Buffer.from('<map><topicref href="a.dita"/></map>')],
  ])('leaves the other bytes of %s alone', async (_, bytes) => {
    const api = await apiWith({ ...topics, 'm.ditamap': bytes });
    const added = await api.write('POST', `${G}/m`, { name: 'topic/b' });
    expect([added.status, added.headers.get('location')]).toEqual([201, `${G}/m/b`]);
    expect((await api.json(`${G}/m.json`)).items.map((item) => item.title)).toEqual(['A', 'B']);
    expect((await api.write('POST', `${G}/m`, 'b')).status).toBe(200);

    expect((await api.write('DELETE', `${G}/m/b`)).status).toBe(204);
    expect(Buffer.from(await (await api.ok(`${G}/map/m`)).arrayBuffer())).toEqual(bytes);
    expect(await api.status(`${G}/topic/b`)).toBe(200);
    expect((await api.write('DELETE', `${G}/m/b`)).status).toBe(404);
  });

  it('writes an href from the folder of the map, into an empty map too', async () => {
    const api = await apiWith({ ...topics, 'lists/mine.ditamap': '<map/>' });
    await api.write('POST', `${G}/lists~mine`, '<name>topic/sub/ü &amp;</name>');
    expect(await api.text(`${G}/map/lists/mine`)).toBe('<map><topicref href="../sub/%C3%BC%20%26.dita"/></map>');
    expect((await api.json(`${G}/lists~mine.json`)).items).toMatchObject([{ name: 'topic/sub/ü &' }]);
  });

  it('adds a chapter to a book, before its back matter', async () => {
    const api = await apiWith({ ...topics, 'm.ditamap': '<bookmap>\n  <appendix href="a.dita"/>\n</bookmap>' });
    await api.write('POST', `${G}/m/b`);
    expect(await api.text(`${G}/map/m`)).toBe(
      '<bookmap>\n  <chapter href="b.dita"/>\n  <appendix href="a.dita"/>\n</bookmap>',
    );
  });

  it('keeps the children of a removed reference, its key definition and the relationship table', async () => {
    const rest =
      '<keydef keys="a" href="a.dita"/><reltable><relrow><relcell><topicref href="a.dita"/></relcell></relrow></reltable>';
    const parent =
      '<topicref href="a.dita"><topicmeta><navtitle>x</navtitle></topicmeta><topicref href="b.dita"/></topicref>';
    const api = await apiWith({ ...topics, 'm.ditamap': `<map>${parent}${rest}</map>` });
    await api.write('DELETE', `${G}/m/a`);
    expect(await api.text(`${G}/map/m`)).toBe(`<map><topicref href="b.dita"/>${rest}</map>`);
  });

  it('names near topics when there is no such one, and honours If-Match', async () => {
    const api = await apiWith({ 'install.dita': topic('i', 'I'), 'm.ditamap': '<map/>' });
    expect(await (await api.write('POST', `${G}/m.json`, 'instal')).json()).toMatchObject({
      status: 404,
      near: ['install'],
    });
    expect((await api.write('POST', `${G}/m`, 'install', { 'If-Match': '"stale"' })).status).toBe(412);
    expect(await api.text(`${G}/map/m`)).toBe('<map/>');
  });
});

describe('a map as a collection', () => {
  const start = () => apiWith({ ...topics, 'lists/m.ditamap': '<map/>' });
  const M = `${G}/lists~m`;

  it.each([
    [{ name: 'topic/b', title: 'B', href: `${G}/topic/b.json` }],
    [{ href: `${G}/other/b.json?resolve` }],
    [{ topic: 'b' }],
    ['<topicref href="../b.dita"/>'],
    ['<topicref href="b.dita"/>'],
  ])('takes a topic that is named as %j', async (body) => {
    const api = await start();
    expect((await api.write('POST', M, body)).headers.get('location')).toBe(`${M}/b`);
    expect((await api.write('DELETE', `${M}/topic/b`)).status).toBe(204);
  });

  it('creates a topic that is sent whole, and never replaces one', async () => {
    const api = await start();
    const post = async (body: string, headers?: HeadersInit) => (await api.write('POST', M, body, headers)).status;
    expect(await post(topic('new', 'New'), { 'If-Match': '"stale"' })).toBe(412);
    expect(await api.status(`${G}/topic/new`)).toBe(404);
    expect([await post(topic('new', 'New')), await post(topic('new', 'New'))]).toEqual([201, 200]);
    expect(await post(topic('new', 'Other'), { Slug: 'other' })).toBe(201);
    expect([await post(topic('a', 'Changed')), await post('<topic id="x">')]).toEqual([409, 422]);
    expect((await api.json(`${M}.json`)).items.map(({ title }) => title)).toEqual(['New', 'Other']);
  });

  it('has the history of its file, and each page that of its topic', async () => {
    const api = await start();
    await api.write('POST', `${M}/a`);
    const versions = async (path: string) => (await api.json(`${path}.json?history`, { token: true })).items;
    expect(await api.text((await versions(M))[1].href, { token: true })).toBe('<map/>');
    expect(await versions(`${M}/a`)).toEqual(await versions(`${G}/topic/a`));
    expect(await api.status(`${M}/a?history`)).toBe(401);
  });

  it('leads to a resourceid from its source too', async () => {
    const reference = '<topicref href="a.dita"><topicmeta><resourceid appid="help"/></topicmeta></topicref>';
    const api = await apiWith({ ...topics, 'm.ditamap': `<map>${reference}</map>` });
    expect((await api.request(`${G}/map/m?resourceid=help`)).headers.get('location')).toBe(`${G}/m/a`);
  });

  it('is deleted only by force while it has topics, which stay', async () => {
    const api = await start();
    await api.write('POST', `${M}/a`);
    expect((await api.write('DELETE', M)).status).toBe(409);
    expect((await api.write('DELETE', `${M}?force`)).status).toBe(204);
    expect([await api.status(M), await api.status(`${G}/topic/a`)]).toEqual([404, 200]);
  });
});
