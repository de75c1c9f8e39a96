import { type Change, type ChangedProperty, type DiffResult, isOpen } from '../campaign/diff/diff-result.js';
import { grouped } from '../errors/grouped.js';
import type { Protocol } from '../model/protocol.js';
import { boundsPhrases, counterexampleLines, subjectText } from './result-text.js';
import { columns, counted } from './text.js';
import { violationHeading } from './trace-text.js';

export const CHANGE_MARKS: Readonly<Record<Change, string>> = { broken: '✗', fixed: '✓', unchanged: '=', unknown: '?' };

export function diffTitle({ before, after, scope }: DiffResult): string {
  return `${before.name} → ${after.name} ${subjectText(scope)}`;
}

/** What both sides ran under, and the switches in which they differ. */
export function diffBoundsLines({ before, after, scope }: DiffResult): string[] {
  const flipped = Object.entries(after.switches).flatMap(([name, value]) =>
    Object.hasOwn(before.switches, name) && before.switches[name] !== value
      ? [`${name} ${before.switches[name]} → ${value}`]
      : [],
  );
  return [
    `Bounds: ${boundsPhrases(scope).join(', ')}.`,
    ...(flipped.length > 0 ? [`Switches: ${flipped.join(', ')}.`] : []),
    ...scope.bounds.assumes.map((assumption) => `Assumes: ${assumption}`),
  ];
}

/** What follows the change: `in 3 of 40 cases; violated on both sides in 2`. */
export function changeDetail({ change, kind, before, after, cases, reason }: ChangedProperty): string {
  const { broken, fixed, proved, violated, unknown } = cases;
  const all = broken + fixed + proved + violated + unknown;
  if (!before || !after) return String(reason);
  if (all === 1 || kind === 'sometimes') {
    const verdicts = before === after ? `${after} on both sides` : `${before} before, ${after} after`;
    return reason ? `${verdicts}: ${reason}` : verdicts;
  }
  const ofAll = (count: number): string =>
    `in ${count === all ? 'all' : `${grouped(count)} of`} ${counted(all, 'case')}`;
  if (change === 'unchanged') return `${violated > 0 ? 'violated' : 'proved'} on both sides ${ofAll(violated || all)}`;
  const others = { fixed, 'still violated': violated, unknown };
  const rest = Object.entries(others).flatMap(([what, count]) =>
    count > 0 && what !== change ? [`; ${what} in ${grouped(count)}`] : [],
  );
  return `${ofAll(cases[change])}${rest.join('')}${reason ? `: ${reason}` : ''}`;
}

export function diffSummary({ properties }: DiffResult): string {
  const names = (test: (property: ChangedProperty) => boolean): string[] =>
    properties.filter(test).map(({ name }) => name);
  const [broken, open] = [names(({ change }) => change === 'broken'), names(isOpen)];
  if (broken.length > 0) return `${counted(broken.length, 'regression')}: ${broken.join(', ')}.`;
  return open.length > 0
    ? `A regression could not be ruled out for ${open.join(', ')}.`
    : 'No regression within these bounds.';
}

export function diffStatsText({ stats: { cases, decided, states } }: DiffResult): string {
  return `${grouped(decided)} of ${counted(cases, 'case')} decided on both sides; ${counted(states, 'state')}.`;
}

/** A broken property's trace, under its heading. `protocol` is the `after` side's. */
export function regressionLines(property: ChangedProperty, protocol: Protocol | undefined, path?: string): string[] {
  const { name, counterexample } = property;
  if (!counterexample) return [];
  return [`✗ ${name}  now ${violationHeading(counterexample)}`, ...counterexampleLines(property, protocol, path)];
}

export function diffLines(
  result: DiffResult,
  protocol: Protocol | undefined,
  tracePaths: ReadonlyMap<string, string>,
): string[] {
  const indented = (line: string): string => `  ${line}`;
  const rows = result.properties.map((property) => [
    `${CHANGE_MARKS[property.change]} ${property.name}`,
    property.change,
    changeDetail(property),
  ]);
  const traces = result.properties.map((property) =>
    regressionLines(property, protocol, tracePaths.get(property.name)),
  );
  return [
    [diffTitle(result), ...diffBoundsLines(result).map(indented)],
    columns(rows),
    [diffStatsText(result), ...result.notes].map(indented),
    ...traces.filter((lines) => lines.length > 0),
    [diffSummary(result)],
  ].flatMap((paragraph, index) => (index > 0 ? ['', ...paragraph] : paragraph));
}
