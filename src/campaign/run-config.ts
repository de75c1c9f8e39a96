import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { InputError } from '../errors/input-error.js';
import { unknownName } from '../errors/unknown-name.js';
import type { Config, Entry } from '../model/config.js';
import type { Verdict } from '../network/result.js';
import { check, type SearchOptions } from './check.js';
import { type LoadedProtocol, loadProtocol } from './load-protocol.js';
import type { CheckResult, SweepResult } from './results.js';
import { resolveSetup } from './setup.js';
import { type SweepOptions, sweep } from './sweep/sweep.js';

export interface Surprise {
  readonly property: string;
  readonly expected: string;
  readonly verdict: Verdict;
}

export interface EntryResult {
  readonly name: string;
  readonly result: CheckResult | SweepResult;
  /** The verdicts that are not as expected. */
  readonly surprises: readonly Surprise[];
}

export interface RunResult {
  readonly format: 1;
  readonly type: 'run';
  readonly checks: readonly EntryResult[];
}

export interface RunOptions extends SearchOptions, Pick<SweepOptions, 'out'> {
  /** Paths in the config start here. */
  readonly folder: string;
  onResult?(result: EntryResult, index: number, loaded: LoadedProtocol): void | Promise<void>;
}

/** Runs each entry of a config and holds its verdicts against the expected ones. */
export async function runConfig(
  { checks }: Config,
  { folder, onResult, onProgress, ...shared }: RunOptions,
): Promise<RunResult> {
  // A mistake in the last entry should not wait for the first ones to run.
  const protocols: LoadedProtocol[] = [];
  for (const [index, entry] of checks.entries())
    protocols.push(await naming(index, entry, () => prepare(entry, folder)));

  const located = <T>(place: T): T | string =>
    typeof place === 'string' && (existsSync(resolve(folder, place)) || !place.includes(':'))
      ? relative('.', resolve(folder, place))
      : place;
  const given = Object.fromEntries(Object.entries(shared).filter(([, value]) => value !== undefined));
  const results: EntryResult[] = [];
  for (const [index, entry] of checks.entries()) {
    const progress = (line: string): void =>
      onProgress?.(`check ${index + 1} of ${checks.length}, ${entry.protocol}: ${line}`);
    const options = {
      ...entry,
      ...given,
      topology: located(entry.topology),
      within: located(entry.within),
      onProgress: progress,
    };
    const { nodes } = entry;
    const result = await naming<CheckResult | SweepResult>(index, entry, () =>
      nodes === undefined ? check(protocols[index], options) : sweep(protocols[index], { ...options, nodes }),
    );
    const surprises = result.properties.flatMap(({ name, verdict }) => {
      const expected = entry.expect && Object.hasOwn(entry.expect, name) ? entry.expect[name] : undefined;
      const asExpected = expected ? verdict === expected : verdict === 'proved' || verdict === 'passed';
      return asExpected ? [] : [{ property: name, expected: expected ?? 'proved or passed', verdict }];
    });
    results.push({ name: entry.name ?? entry.protocol, result, surprises });
    await onResult?.(results[index], index, protocols[index]);
  }
  return { format: 1, type: 'run', checks: results };
}

/** 1 if a verdict is not as expected, unless each such verdict is only inconclusive: then 3. */
export function runStatus({ checks }: RunResult): number {
  const surprises = checks.flatMap((entry) => entry.surprises);
  if (surprises.length === 0) return 0;
  return surprises.every(({ verdict }) => verdict === 'inconclusive') ? 3 : 1;
}

async function prepare(entry: Entry, folder: string): Promise<LoadedProtocol> {
  const loaded = await loadProtocol(entry.protocol, folder);
  const checked = resolveSetup(loaded.protocol, { ...entry, variant: loaded.variant }).properties.map(
    ({ name }) => name,
  );
  const unchecked = Object.keys(entry.expect ?? {}).find((name) => !checked.includes(name));
  if (unchecked) throw unknownName('property in `expect`', unchecked, checked);
  return loaded;
}

async function naming<T>(index: number, entry: Entry, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    throw thrown instanceof InputError
      ? new InputError(`Check ${index + 1} (${entry.name ?? entry.protocol}): ${thrown.message}`)
      : thrown;
  }
}
