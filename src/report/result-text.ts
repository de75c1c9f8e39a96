import type { CheckResult, PropertyResult, SweepResult, SweptProperty } from '../campaign/results.js';
import { grouped } from '../errors/grouped.js';
import type { Protocol } from '../model/protocol.js';
import type { Uncovered } from '../network/coverage.js';
import type { Verdict } from '../network/result.js';
import { valueText } from '../network/value-text.js';
import { storyOf } from '../trace/story.js';
import { columns, counted, listed, shellWord } from './text.js';
import { networkLines, storyLines, violationHeading } from './trace-text.js';

type Result = CheckResult | SweepResult;

/** The cases that a result is about. */
type Scope = Pick<CheckResult, 'type' | 'bounds'> | Pick<SweepResult, 'type' | 'bounds' | 'shard'>;

export const MARKS: Readonly<Record<Verdict, string>> = { proved: '✓', passed: '✓', violated: '✗', inconclusive: '?' };

const MOST_STEPS_SHOWN = 24;

export function fullName({ protocol, variant }: { readonly protocol: string; readonly variant: string }): string {
  return variant === 'default' ? protocol : `${protocol}@${variant}`;
}

/** `on ring:4`, `on every topology of 2 to 4 nodes`. */
export function subjectText(result: Scope): string {
  if (result.type === 'check')
    return result.bounds.nodes === undefined ? 'on generated topologies' : `on ${result.bounds.topology}`;
  const { within, sampled, nodes } = result.bounds;
  const shard = result.shard ? `shard ${result.shard.index}/${result.shard.count} of ` : '';
  const pieces = within === undefined ? 'every topology' : `${sampled ? 'a sample of the' : 'all'} pieces`;
  return `on ${shard}${pieces} of ${nodes > 2 ? `2 to ${nodes}` : 2} nodes${within === undefined ? '' : ` of ${within}`}`;
}

export function faultsText({ faults }: Result['bounds']): string {
  return (
    Object.entries(faults)
      .map(([kind, budget]) => `${kind}=${budget}`)
      .join(',') || 'no faults'
  );
}

/** The bounds within which the verdicts hold, one a phrase. */
export function boundsPhrases(result: Scope): string[] {
  const { bounds } = result;
  const timings = bounds.timings ?? [bounds];
  const either = (texts: readonly string[]): string => listed([...new Set(texts)], 4, ' or ');
  const windows = timings.map(({ faultWindow: { from, until } = {} }) =>
    `${from ? `from ${from} ms` : ''} ${until === undefined ? '' : `before ${until} ms`}`.trim(),
  );
  const window = windows.some(Boolean) ? ` ${either(windows.map((text) => text || 'at any time'))}` : '';
  const phrases = [`scenario ${bounds.scenario}`];
  if (result.type === 'check' && result.bounds.nodes !== undefined) {
    const { nodes, links = 0, roles = {} } = result.bounds;
    phrases.push(counted(nodes, 'node'), counted(links, 'link'));
    for (const [role, holders] of Object.entries(roles)) phrases.push(`${role} ${listed(holders, 5, ' ') || 'none'}`);
  } else if (result.type === 'sweep') {
    const { labellings, linkRange, nodeRange, vary } = result.bounds;
    phrases.push(labellings === 'every' ? 'every labelling' : labellings);
    const options = (range: readonly object[]): string =>
      range
        .slice(0, vary === 0 ? 1 : undefined)
        .map(valueText)
        .join(' or ');
    if (linkRange) phrases.push(`each link ${options(linkRange)}`);
    if (nodeRange) phrases.push(`each node ${options(nodeRange)}`);
    if (vary === 0) phrases.push('one holder a role');
    if (vary) phrases.push(`at most ${counted(vary, 'departure')} from the first options and one holder a role`);
  }
  phrases.push(`${bounds.order} links`, faultsText(bounds) + window);
  const horizons = either(timings.map(({ horizon }) => (horizon === undefined ? 'none' : `${horizon} ms`)));
  return horizons === 'none' ? phrases : [...phrases, `horizon ${horizons}`];
}

export function statsText(result: Result): string {
  if (result.type === 'sweep') {
    const { cases, decided, states, largestCase } = result.stats;
    const { seconds, workers, resumed } = result.effort;
    const kept = resumed > 0 ? `, ${resumed} of them in an earlier run` : '';
    return `${grouped(decided)} of ${counted(cases, 'case')} decided${kept}; ${counted(states, 'state')}, at most ${grouped(largestCase)} in one; ${seconds.toFixed(1)} s on ${counted(workers, 'thread')}`;
  }
  const { stats } = result;
  if ('seed' in stats)
    return `${counted(stats.runs, 'random run')}, ${counted(stats.steps, 'step')}, seed ${stats.seed}${stats.cutOff ? `; ${stats.cutOff} cut off` : ''}`;
  const end = stats.complete || stats.limit ? '' : ', until every property was decided';
  const reductions = stats.reductions.length > 0 ? `; reductions: ${stats.reductions.join(', ')}` : '';
  return `${counted(stats.states, 'state')} (${grouped(stats.restStates)} at rest), ${counted(stats.transitions, 'transition')}${end}; ${stats.seconds.toFixed(1)} s${stats.threads > 1 ? ` on ${stats.threads} threads` : ''}${reductions}`;
}

/** What follows a property's name: `proved in all 480 cases`. */
export function verdictText(property: PropertyResult | SweptProperty, result: Result): string {
  const { verdict, kind, reason, counterexample, name } = property;
  const cases = 'cases' in property ? property.cases : undefined;
  const all = cases ? cases.proved + cases.violated + cases.inconclusive : 1;
  const split =
    cases &&
    `${cases.proved} proved, ${cases.violated} violated, ${cases.inconclusive} inconclusive of ${counted(all, 'case')}`;
  const vacuous = result.uncovered.premises.includes(name) ? ', but its premise never held' : '';
  if (all === 0) return 'not checked: this shard has no case';
  if (verdict === 'inconclusive') return `inconclusive${split && kind !== 'sometimes' ? ` (${split})` : ''}: ${reason}`;
  if (kind === 'sometimes') {
    if (verdict === 'violated') return `violated: no reachable state has it that ${property.summary}`;
    return cases ? `proved: met in ${cases.proved} of ${counted(all, 'case')}` : 'proved: a run meets it';
  }
  if (verdict === 'violated')
    return `${counterexample ? violationHeading(counterexample) : verdict}${split ? ` (${split})` : ''}`;
  return `${verdict}${cases ? ` in all ${counted(all, 'case')}` : ''}${vacuous}${reason ? `: ${reason}` : ''}`;
}

export function coverageLines({ states, transitions, premises, faults }: Uncovered, most = 8): string[] {
  const lines = [
    states.length > 0 && `States never entered: ${listed(states, most)}.`,
    transitions.length > 0 && `Transitions never taken: ${listed(transitions, most / 2, '; ')}.`,
    premises.length > 0 && `Premises that never held: ${premises.join(', ')}.`,
    faults.length > 0 && `Faults that had no occasion: ${faults.join(', ')}.`,
  ].filter((line) => line !== false);
  return states.length + transitions.length === 0
    ? ['Every state and transition of the chart was covered.', ...lines]
    : lines;
}

/**
 * A check or sweep for the terminal. `tracePaths` has the file of each counterexample, by property. Without the
 * protocol, counterexamples are named but not told step by step.
 */
export function resultLines(
  result: Result,
  protocol: Protocol | undefined,
  tracePaths: ReadonlyMap<string, string>,
): string[] {
  const changed = Object.entries(result.bounds.switches).filter(
    ([name, value]) => protocol?.switches?.[name]?.default !== value,
  );
  const lines = [
    `${fullName(result)} ${subjectText(result)}`,
    `  Bounds: ${boundsPhrases(result).join(', ')}.`,
    ...(changed.length > 0 ? [`  Switches: ${changed.map(([name, value]) => `${name}=${value}`).join(', ')}.`] : []),
    ...result.bounds.assumes.map((assumption) => `  Assumes: ${assumption}`),
    '',
  ];
  const row = (property: PropertyResult): string[] => [
    `${MARKS[property.verdict]} ${property.name}`,
    verdictText(property, result),
  ];
  const plain = result.properties.filter(({ counterexample }) => !counterexample);
  const briefly = (property: PropertyResult): PropertyResult => {
    const first = plain.find(({ reason }) => reason === property.reason) ?? property;
    return property.reason === undefined || first === property
      ? property
      : { ...property, reason: `as for ${first.name}` };
  };
  if (plain.length > 0) lines.push(...columns(plain.map(briefly).map(row)), '');
  lines.push(
    ...[`${statsText(result)}.`, ...coverageLines(result.uncovered), ...result.notes].map((line) => `  ${line}`),
  );
  for (const property of result.properties) {
    if (property.counterexample)
      lines.push(
        '',
        row(property).join('  '),
        ...counterexampleLines(property, protocol, tracePaths.get(property.name)),
      );
  }
  return lines;
}

export function counterexampleLines(
  { counterexample: trace }: Pick<PropertyResult, 'counterexample'>,
  protocol: Protocol | undefined,
  path: string | undefined,
): string[] {
  if (!trace) return [];
  return [
    ...[trace.message, ...networkLines(trace)].map((line) => `  ${line}`),
    ...(protocol ? ['', ...storyLines(storyOf(protocol, trace), trace, MOST_STEPS_SHOWN)] : []),
    ...(path === undefined ? [] : ['', `  meshcheck view ${shellWord(path)}`]),
  ];
}
