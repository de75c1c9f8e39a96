import { type Command, InvalidArgumentError } from 'commander';
import type { SearchOptions } from '../campaign/check.js';
import type { SetupOptions } from '../campaign/setup.js';
import { InputError } from '../errors/input-error.js';
import type { Faults, LinkOrder } from '../model/scenario.js';

export interface SetupFlags {
  readonly scenario?: string;
  readonly set?: readonly string[];
  readonly property?: readonly string[];
  readonly order?: LinkOrder;
  readonly faults?: readonly string[];
  readonly horizon?: number;
}

export interface SearchFlags {
  readonly reduce: boolean;
  readonly workers?: number;
  readonly maxStates?: number;
  readonly maxTime?: number;
  readonly maxMemory?: number;
}

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly junit?: string;
}

export interface CaseFlags {
  readonly topology?: string;
  readonly role?: readonly string[];
}

export interface SweepFlags {
  readonly vary?: number;
  readonly within?: string;
  readonly pieces?: number;
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function numberFlag(accepts: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text.replaceAll('_', ''));
    if (!accepts(value)) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  };
}

export const wholeNumber = numberFlag(Number.isSafeInteger, 'a whole number');
export const countFlag = numberFlag((value) => Number.isSafeInteger(value) && value > 0, 'a whole number above 0');
export const amountFlag = numberFlag((value) => value > 0 && value < Infinity, 'a number above 0');

export function withSetupFlags(command: Command): Command {
  return command
    .option('--scenario <name>', "what the world does (default: the protocol's first)")
    .option('--set <switch=value>', 'set a switch (repeatable)', repeated)
    .option('--property <name>', 'check only this property (repeatable)', repeated)
    .option('--order <order>', 'fifo or unordered links')
    .option('--faults <budgets>', "such as loss=1,link-down=1, or none; replaces the scenario's", repeated)
    .option('--horizon <ms>', "no timer fires from this time on; replaces the scenario's", amountFlag);
}

export function withCaseFlags(command: Command): Command {
  return command
    .option('--topology <spec>', 'line:4, ring:5, star:5, complete:4, grid:3x3, geometric:30, links:A-B,B-C or a file')
    .option('--role <role=node>', 'give a node a role (repeatable)', repeated);
}

export function withSweepFlags(command: Command): Command {
  return command
    .option(
      '--vary <n>',
      'at most so many links or nodes with other attributes, or further holders of a role',
      wholeNumber,
    )
    .option('--within <file>', 'sweep the connected pieces of this network, with its metrics')
    .option('--pieces <n>', 'above so many distinct pieces, sample so many (default: 500)', countFlag);
}

export function withSearchFlags(command: Command): Command {
  return command
    .option('--no-reduce', 'turn every reduction off')
    .option(
      '--workers <n>',
      'threads (default: all cores)',
      numberFlag((n) => Number.isInteger(n) && n > 0 && n <= 512, 'from 1 to 512'),
    )
    .option('--max-states <n>', 'give up a search after so many states', countFlag)
    .option('--max-time <seconds>', 'give up after so long', amountFlag)
    .option('--max-memory <MB>', 'give up when the process would need more', amountFlag);
}

export function withOutputFlags(command: Command): Command {
  return command
    .option('--json', 'print one JSON object')
    .option('--junit <file>', 'also write JUnit XML, with a test for each property')
    .option('--out <folder>', 'where traces and reports go (default: meshcheck-out)');
}

export function withExample(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((example) => `  meshcheck ${example}`).join('\n')}`,
  );
}

/** Splits `name=value` at the first `=`. */
export function pairOf(text: string, flag: string, example: string): [string, string] {
  const split = text.indexOf('=');
  if (split < 1) throw new InputError(`${flag} takes NAME=VALUE, such as ${example}, not "${text}".`);
  return [text.slice(0, split).trim(), text.slice(split + 1)];
}

export function faultsOf(texts: readonly string[]): Faults {
  if (texts.join() === 'none') return {};
  const budgets = new Map<string, number>();
  for (const text of texts.flatMap((list) => list.split(','))) {
    const [kind, budget] = pairOf(text, '--faults', 'loss=1,link-down=1 (or just none)');
    if (!/^\d+$/.test(budget.trim()))
      throw new InputError(`The budget of ${kind} must be a whole number, 0 or more, not "${budget}".`);
    if (budgets.has(kind)) throw new InputError(`--faults gives ${kind} twice.`);
    budgets.set(kind, Number(budget));
  }
  return Object.fromEntries(budgets);
}

/** A role that is given more than once has several holders. */
export function rolesOf(texts: readonly string[] = []): Record<string, string[]> {
  const roles = new Map<string, string[]>();
  for (const [role, node] of texts.map((text) => pairOf(text, '--role', 'root=0')))
    roles.set(role, [...(roles.get(role) ?? []), node]);
  return Object.fromEntries(roles);
}

export function setupOptions({ scenario, set = [], property, order, faults, horizon }: SetupFlags): SetupOptions {
  const switches = Object.fromEntries(set.map((text) => pairOf(text, '--set', 'ttl=2')));
  return { scenario, set: switches, properties: property, order, faults: faults && faultsOf(faults), horizon };
}

export function searchOptions({ reduce, workers, maxStates, maxTime, maxMemory }: SearchFlags): SearchOptions {
  return { reduce: reduce ? undefined : false, workers, maxStates, maxSeconds: maxTime, maxMemory };
}
