import type { Property } from '../model/property.js';
import { Monitor } from '../network/monitor.js';
import type { Network } from '../network/network.js';
import { type Effects, NetworkState } from '../network/network-state.js';
import type { Step } from '../network/step.js';
import { seededRandom } from '../topology/seeded-random.js';
import { faultStep } from './fault-step.js';
import { type Flooding, floodingOf, mostInFlight } from './flooding.js';
import { Frontier } from './frontier.js';
import { type Lasso, LassoFinder } from './lasso-finder.js';
import { judgedWork, Pace } from './pace.js';
import { type Occasions, type PlacedFault, placeFault } from './place-fault.js';
import { Repetition } from './repetition.js';
import type { Schedule } from './schedule.js';
import { relenting, turnsOf } from './strategies.js';

export interface PlayOptions {
  readonly properties?: readonly Property[];
  readonly maxSteps?: number;
  readonly pace?: Pace;
  /** Called after the boot, with no step, and after each step. */
  readonly observe?: (effects: Effects, step?: Step) => void;
}

export interface Played {
  readonly steps: readonly Step[];
  /** `decided`: every property was violated or met, so there was no reason to go on. `repeating`: it kept coming back
   * to one state, in which no goal was owed. */
  readonly end: 'rest' | 'decided' | 'repeating' | 'step-limit' | 'flooding' | 'stopped';
  readonly flooding?: Flooding;
  /** The last state. */
  readonly state: NetworkState;
  /** What became of the properties. */
  readonly monitor: Monitor;
  /** The liveness properties that a fair cycle violates, by name. */
  readonly lassos: ReadonlyMap<string, Lasso>;
}

/** Faults after these are placed by the last rehearsal, so that a large budget does not multiply the cost. */
const MOST_REHEARSALS = 3;

export function defaultMaxSteps({ channels }: Network): number {
  return Math.min(10_000 + 200 * channels.length, 200_000 + 10 * channels.length);
}

/**
 * Runs a schedule on a network. To spread faults over the whole of a run, however long, it first rehearses the run
 * without the next fault and without properties. So a second fault can fall within the recovery from the first.
 */
export async function play(network: Network, schedule: Schedule, options: PlayOptions = {}): Promise<Played> {
  const { maxSteps = defaultMaxSteps(network), pace = new Pace() } = options;
  const placed: PlacedFault[] = [];
  let rehearsals = 0;
  let rehearsal: { steps: readonly Step[]; occasions: Occasions } | undefined;
  for (const fault of schedule.faults) {
    if (!rehearsal || (rehearsals <= placed.length && rehearsals < MOST_REHEARSALS)) {
      const occasions: Occasions = { all: [], quiet: new Set(), late: new Set() };
      const { steps } = await playPlaced(network, schedule, placed, { maxSteps, pace }, occasions);
      rehearsal = { steps, occasions };
      rehearsals++;
    }
    const next = placeFault(fault, placed.at(-1), network, rehearsal.steps, rehearsal.occasions);
    if (next) placed.push(next);
  }
  return playPlaced(network, schedule, placed, { ...options, maxSteps, pace });
}

async function playPlaced(
  network: Network,
  { strategy, seed }: Schedule,
  faults: readonly PlacedFault[],
  { properties = [], maxSteps, pace, observe }: PlayOptions & { maxSteps: number; pace: Pace },
  occasions?: Occasions,
): Promise<Played> {
  const { state, effects } = NetworkState.boot(network);
  observe?.(effects);
  const draw = seededRandom(seed);
  const steps: Step[] = [];
  let clockMovedAt = 0;
  // An unfair order can make a flood that does end take exponentially long, so in time it gives way to a fair one.
  const patience = defaultMaxSteps(network) / 8;
  const turns = relenting(turnsOf(strategy, network, draw), () => steps.length - clockMovedAt > patience);
  const frontier = new Frontier(state, turns);
  const monitor = new Monitor(state, properties);
  const cycles = new LassoFinder(frontier, monitor, steps);
  const { lassos } = cycles;
  const ended = (end: Played['end']): Played => ({ steps, end, state, monitor, lassos });
  const isDecided = ({ name }: Property): boolean =>
    monitor.violations.has(name) || monitor.witnessed.has(name) || lassos.has(name);
  const judged = properties.length > 0;
  const work = judged ? judgedWork(network.nodes.length) : 1;
  const { from, until } = network.faultWindow;
  const floodAbove = mostInFlight(network);
  const repetition = new Repetition(state);
  const isOwed = (property: Property): boolean =>
    !isDecided(property) && monitor.debts.get(property.name)?.some(Boolean) === true;
  let pending = 0;

  for (let owed = network.nodes.length; ; owed = work) {
    if (pace.spend(owed)) await pace.breathe();
    const next = frontier.next(draw);
    if (next) cycles.look();
    else monitor.atRest();
    if (occasions && state.now >= from && state.now < until) {
      occasions.all.push(steps.length);
      if (!next || next.kind === 'wait') occasions.quiet.add(steps.length);
      else if (frontier.untilDeadline() !== undefined) occasions.late.add(steps.length);
    }

    let fault: Step | undefined;
    while (!fault && pending < faults.length && (!next || faults[pending].position <= steps.length)) {
      const { kind } = faults[pending];
      fault = faultStep(faults[pending], frontier, next, steps);
      // These three need a message in flight, and can wait for one.
      if (!fault && next && (kind === 'loss' || kind === 'duplicate' || kind === 'late')) break;
      pending++;
    }

    const step = fault ?? next;
    if (!step) return ended('rest');
    if (pace.stopped) return ended('stopped');
    if (judged && properties.every(isDecided)) return ended('decided');
    const idling = step.kind === 'wait' && pending === faults.length;
    if (idling && repetition.isSeen(steps.length) && !properties.some(isOwed)) return ended('repeating');
    const endless = steps.length >= maxSteps && steps.length - clockMovedAt > 4 * patience;
    if (frontier.inFlight > (endless ? 0 : floodAbove)) {
      return { ...ended('flooding'), flooding: floodingOf(state, steps.length) };
    }
    if (steps.length >= maxSteps) return ended(next ? 'step-limit' : 'rest');
    const caused = frontier.take(step);
    steps.push(step);
    if (step.kind === 'wait') clockMovedAt = steps.length;
    observe?.(caused, step);
    if (judged) monitor.after(caused);
  }
}
