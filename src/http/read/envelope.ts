import { childOf, is } from '../../dita/classes.js';
import type { Diagnostic } from '../../dita/diagnostic.js';
import { describeTopic } from '../../dita/index.js';
import type { DocumentKind } from '../../dita/project.js';
import type { Element } from '../../xml/tree.js';
import type { Visit } from '../exchange.js';

/** What a document's JSON says about it, beside its content and links. */
export interface Envelope {
  name: string;
  /** In the author's project. */
  path: string;
  type: string;
  id?: string;
  title: string;
  shortdesc: string;
  lang: string;
  metadata: Record<string, unknown>;
  diagnostics: Diagnostic[];
}

/** `root` must have its classes. A file of several topics is described by the first. */
export function envelopeOf(
  { project, group }: Visit,
  document: { kind: DocumentKind; path: string; title: string; root: Element; diagnostics: Diagnostic[] },
): Envelope {
  const { kind, path, title, root, diagnostics } = document;
  const first = kind === 'topic' && !is(root, 'topic/topic') ? (childOf(root, 'topic/topic') ?? root) : root;
  const { shortdesc, lang = group.id.lang, metadata } = describeTopic(root);
  return {
    name: `${kind}/${project.nameOf(path)}`,
    path,
    type: root.name,
    id: first.attributes.id,
    title,
    shortdesc,
    lang,
    metadata,
    diagnostics,
  };
}
