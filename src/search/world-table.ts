import { FAULT_KINDS, type FaultKind } from '../model/scenario.js';
import type { Network } from '../network/network.js';
import { exactTime } from '../network/node-state.js';
import type { TopologyChange } from '../network/step.js';
import type { Reserve } from './limits.js';
import { numberOf } from './numbering/number-of.js';

interface Facts {
  readonly issued: readonly boolean[];
  /** In the order of FAULT_KINDS. */
  readonly spent: readonly number[];
  readonly up: readonly boolean[];
  readonly degraded: readonly number[];
  readonly crashed: readonly boolean[];
}

type Permissions = Readonly<Record<FaultKind, boolean>>;

/** A world apart from its clock. Most worlds differ from the one before in nothing else. */
interface Conditions {
  readonly facts: Facts;
  readonly levels: readonly number[];
  readonly levelsId: number;
  readonly budgeted: Permissions;
  /** The requests still to be made. */
  readonly waiting: readonly number[];
  readonly rebootRequested: boolean;
  readonly byTime: Map<number, World>;
}

/** The part of a state that belongs to no node and no channel. */
export interface World {
  readonly id: number;
  /** Stops at the network's last milestone. */
  readonly now: number;
  readonly conditions: Conditions;
  /** For each link, its degradations, or -1 if it is not live. */
  readonly levels: readonly number[];
  /** Shared by worlds with equal `levels`. */
  readonly levelsId: number;
  readonly may: Permissions;
  readonly mayFail: boolean;
  /** No reboot lies ahead, by fault or by request. */
  readonly lasting: boolean;
  readonly dueRequests: readonly number[];
  /** The time to the next request or to the opening of the fault window. */
  readonly deadline: number;
  readonly timeLeft: number;
  /** By the index of a fault, or by a request or a change. */
  later: Map<number | object, World> | undefined;
}

const NO_FAULT = Object.fromEntries(FAULT_KINDS.map((kind) => [kind, false])) as Permissions;
const NO_REQUESTS: readonly number[] = [];

/** Conditions have several arrays and keys as long as the list of links. */
const BYTES_PER_LINK = 32;

/** The worlds of one search, and the ways from one to another. */
export class WorldTable {
  readonly worlds: World[] = [];
  private readonly byKey = new Map<string, Conditions>();
  private readonly levelIds = new Map<string, number>();
  private changes: readonly TopologyChange[] | undefined;

  constructor(
    private readonly network: Network,
    private readonly reserve: Reserve,
  ) {
    const { links, nodes, requests } = network;
    const first = this.conditionsOf({
      issued: requests.map(() => false),
      spent: FAULT_KINDS.map(() => 0),
      up: links.map(({ attributes }) => attributes.down !== true),
      degraded: links.map(() => 0),
      crashed: nodes.map(() => false),
    });
    this.worldOf(first, 0);
  }

  /** The faults of links and nodes that can happen now. */
  changeFaultsOf({ may, conditions: { facts } }: World): readonly TopologyChange[] {
    const { links, nodes } = this.network;
    this.changes ??= [
      ...links.flatMap(({ attributes }, link) =>
        attributes.reliable ? [] : (['link-down', 'link-up', 'degrade'] as const).map((kind) => ({ kind, link })),
      ),
      ...nodes.flatMap(({ attributes }, node) =>
        attributes.reliable ? [] : (['crash', 'reboot'] as const).map((kind) => ({ kind, node })),
      ),
    ];
    return this.changes.filter(
      (change) =>
        may[change.kind] &&
        ('link' in change
          ? facts.up[change.link] === (change.kind !== 'link-up')
          : change.kind === 'reboot' || !facts.crashed[change.node]),
    );
  }

  /** `fault` is an index into FAULT_KINDS. */
  spend(world: World, fault: number): World {
    return this.after(world, fault, ({ spent }) => ({ spent: spent.with(fault, spent[fault] + 1) }));
  }

  issue(world: World, request: number): World {
    return this.after(world, this.network.requests[request], ({ issued }) => ({ issued: issued.with(request, true) }));
  }

  advance({ conditions, now }: World, ms: number): World {
    return this.worldOf(conditions, Math.min(exactTime(now + ms), this.network.lastMilestone));
  }

  change(world: World, change: TopologyChange): World {
    return this.after(world, change, ({ crashed, degraded, up }) => {
      if ('node' in change) return { crashed: crashed.with(change.node, change.kind === 'crash') };
      if (change.kind === 'degrade') return { degraded: degraded.with(change.link, degraded[change.link] + 1) };
      return { up: up.with(change.link, change.kind === 'link-up') };
    });
  }

  private after(world: World, cause: number | object, changed: (facts: Facts) => Partial<Facts>): World {
    world.later ??= new Map();
    let next = world.later.get(cause);
    if (!next) {
      const { facts } = world.conditions;
      next = this.worldOf(this.conditionsOf({ ...facts, ...changed(facts) }), world.now);
      world.later.set(cause, next);
    }
    return next;
  }

  private conditionsOf(facts: Facts): Conditions {
    const { issued, spent, up, degraded, crashed } = facts;
    const key = [issued, spent, up, degraded, crashed].join(' ');
    const known = this.byKey.get(key);
    if (known) return known;

    const { links, requests, instance } = this.network;
    this.reserve(BYTES_PER_LINK * links.length, 'heap');
    const levels = links.map(({ a, b }, link) => (up[link] && !crashed[a] && !crashed[b] ? degraded[link] : -1));
    const conditions = {
      facts,
      levels,
      levelsId: numberOf(this.levelIds, levels.join()),
      budgeted: permissions((kind, fault) => spent[fault] < (instance.faults[kind] ?? 0)),
      waiting: [...requests.keys()].filter((request) => !issued[request]),
      rebootRequested: requests.some(
        (request, index) => !issued[index] && 'change' in request && request.change.kind === 'reboot',
      ),
      byTime: new Map(),
    };
    this.byKey.set(key, conditions);
    return conditions;
  }

  private worldOf(conditions: Conditions, now: number): World {
    const known = conditions.byTime.get(now);
    if (known) return known;

    const { requests, faultWindow, horizon } = this.network;
    const { levels, levelsId, budgeted, waiting, rebootRequested } = conditions;
    const may = now >= faultWindow.from && now < faultWindow.until ? budgeted : NO_FAULT;
    let milestone = now < faultWindow.from ? faultWindow.from : Infinity;
    for (const request of waiting) milestone = Math.min(milestone, requests[request].at);
    const world: World = {
      id: this.worlds.length,
      now,
      conditions,
      levels,
      levelsId,
      may,
      mayFail: may !== NO_FAULT,
      lasting: !(budgeted.reboot && now < faultWindow.until) && !rebootRequested,
      dueRequests: milestone > now ? NO_REQUESTS : waiting.filter((request) => requests[request].at <= now),
      deadline: exactTime(milestone - now),
      timeLeft: exactTime(horizon - now),
      later: undefined,
    };
    this.worlds.push(world);
    conditions.byTime.set(now, world);
    return world;
  }
}

/** NO_FAULT itself if nothing is allowed. */
function permissions(allows: (kind: FaultKind, fault: number) => boolean): Permissions {
  if (!FAULT_KINDS.some(allows)) return NO_FAULT;
  return Object.fromEntries(FAULT_KINDS.map((kind, fault) => [kind, allows(kind, fault)])) as Permissions;
}
