import type { Diagnostic } from '../diagnostic.js';
import type { Reference } from '../map/reference.js';
import type { Position } from '../report.js';
import type { Origin } from '../resolve/origin.js';
import type { Run } from '../resolve/run.js';

/** The definition of a key in the scope of the using topic. `severity` is how much its absence matters. */
export function findKey(
  run: Run,
  key: string,
  position: Position,
  origin: Origin,
  severity: Diagnostic['severity'],
): Reference | undefined {
  const definition = run.facts.ask('key', key, origin.scope);
  if (typeof definition === 'object') return definition;
  const inScope = origin.scope ? ` in the scope "${origin.scope}"` : '';
  if (definition) run.report('info', 'peer-key', `The key "${key}" belongs to another deliverable.`, origin, position);
  else run.report(severity, 'undefined-key', `The key "${key}" is not defined${inScope}.`, origin, position);
  return undefined;
}
