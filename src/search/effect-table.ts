import { FAULT_KINDS } from '../model/scenario.js';
import { isNotice, type Network } from '../network/network.js';
import { NOTICES } from '../network/network-state.js';
import type { Step, TopologyChange } from '../network/step.js';
import { PairMap } from './numbering/pair-map.js';
import type { Burst, Local } from './tables/local-table.js';
import type { TabledEvent } from './tables/machine-table.js';
import type { Seat, SeatTables } from './tables/seat-tables.js';
import type { Input } from './tables/situation-table.js';
import type { World, WorldTable } from './world-table.js';

/** An input on its way to one node. */
export interface Delivery {
  readonly id: number;
  readonly node: number;
  readonly input: Input;
}

/** A step of the world: a fault of a link or node, or a request for such a change. */
export interface Change {
  readonly step: Step;
  readonly world: World;
  /** One at most for each node. */
  readonly deliveries: readonly Delivery[];
  /** The node that crashes or reboots, with its new state. */
  readonly reset?: { readonly node: number; readonly local: Local };
}

/** A number that worlds share if properties see the same of them, and of the changes that they allow. */
export function worldLook({ id, levelsId }: World, changes: readonly Change[]): number {
  return changes.length > 0 ? 2 * id + 1 : 2 * levelsId;
}

const NOBODY: readonly Delivery[] = [];
export const NO_CHANGES: readonly Change[] = [];

/** What each step of one network does to the nodes that do not take it. */
export class EffectTable {
  /** By id. */
  readonly deliveries: Delivery[] = [];
  /** By node, then by port, the channel that leaves there. */
  readonly channels: readonly (readonly number[])[];
  /** By channel, its port at the receiver. */
  private readonly ports: Int32Array;
  private readonly sent: (readonly Delivery[])[] = [];
  private readonly sentIndex = new PairMap();
  private readonly singles = new PairMap();
  private readonly changes = new Map<World, readonly Change[]>();

  constructor(
    private readonly network: Network,
    private readonly tables: SeatTables,
    private readonly seats: readonly Seat[],
    private readonly worlds: WorldTable,
  ) {
    this.channels = network.nodes.map(({ out }) => [...out.values()]);
    this.ports = new Int32Array(network.channels.length);
    for (const channels of this.channels)
      for (let port = 0; port < channels.length; port++) this.ports[channels[port] ^ 1] = port;
  }

  /** What the node's neighbours get of one of its outputs. */
  ofOutput(node: number, output: number, world: World): readonly Delivery[] {
    const bursts = this.seats[node].locals.outputs[output];
    if (bursts.length === 0) return NOBODY;
    const key = world.levelsId * this.seats.length + node;
    const known = this.sentIndex.get(output, key);
    if (known >= 0) return this.sent[known];
    const deliveries: Delivery[] = [];
    for (const burst of bursts) {
      const channel = this.channels[node][burst.port];
      if (world.levels[channel >> 1] >= 0) deliveries.push(this.arrival(channel, burst));
    }
    this.sentIndex.set(output, key, this.sent.push(deliveries) - 1);
    return deliveries;
  }

  changesOf(world: World): readonly Change[] {
    if (!world.mayFail && world.dueRequests.length === 0) return NO_CHANGES;
    let changes = this.changes.get(world);
    if (!changes) {
      const requested = world.dueRequests.flatMap((request) => {
        const scheduled = this.network.requests[request];
        if (!('change' in scheduled)) return [];
        return this.change({ kind: 'request', request }, scheduled.change, world, this.worlds.issue(world, request));
      });
      const faults = (world.mayFail ? this.worlds.changeFaultsOf(world) : []).map((change) =>
        this.change(change, change, world, this.worlds.spend(world, FAULT_KINDS.indexOf(change.kind))),
      );
      changes = [...requested, ...faults];
      this.changes.set(world, changes);
    }
    return changes;
  }

  /** Most bursts are one message, and many outputs share it. */
  private arrival(channel: number, { events }: Burst): Delivery {
    const known = events.length === 1 ? this.singles.get(channel, events[0].id) : -1;
    if (known >= 0) return this.deliveries[known];
    const delivery = this.delivery(this.network.channels[channel].to, {
      arrival: { port: this.ports[channel], events },
    });
    if (events.length === 1) this.singles.set(channel, events[0].id, delivery.id);
    return delivery;
  }

  private delivery(node: number, { removal, local, arrival, lasting }: Input): Delivery {
    const delivery = { id: this.deliveries.length, node, input: { removal, local, arrival, lasting } };
    this.deliveries.push(delivery);
    return delivery;
  }

  /** `paid` is the world with the step's budget spent or its request made. */
  private change(step: Step, change: TopologyChange, before: World, paid: World): Change {
    const { network, seats } = this;
    const world = this.worlds.change(paid, change);
    const inputs = new Map<number, Input>();
    const extend = (node: number, fields: Input): void => void inputs.set(node, { ...inputs.get(node), ...fields });
    const send = (channel: number, events: readonly TabledEvent[]): void => {
      const { to } = network.channels[channel];
      const earlier = inputs.get(to)?.arrival?.events ?? [];
      extend(to, { arrival: { port: this.ports[channel], events: [...earlier, ...events] } });
    };

    for (const channel of 'link' in change ? [2 * change.link, 2 * change.link + 1] : this.channels[change.node]) {
      const link = channel >> 1;
      if (change.kind === 'link-down')
        extend(network.channels[channel].to, {
          removal: { port: this.ports[channel], wanted: ({ event }) => isNotice(event) },
        });
      const notice =
        world.levels[link] !== before.levels[link] &&
        network.notice(NOTICES[change.kind], channel, world.conditions.facts.degraded[link]);
      if (notice) send(channel, [this.tables.machine.ownEvent(notice)]);
    }
    let reset: Change['reset'];
    if ('node' in change) {
      const { node, kind } = change;
      const { locals } = seats[node];
      const boot = kind === 'reboot' && locals.boot(network.inputOf(node, (link) => world.levels[link], true));
      reset = { node, local: boot ? boot.target : locals.crashed() };
      extend(node, { local: reset.local, removal: { wanted: ({ event }) => kind === 'reboot' && !isNotice(event) } });
      for (const { port, events } of boot ? locals.outputs[boot.output] : []) {
        const channel = this.channels[node][port];
        if (world.levels[channel >> 1] >= 0) send(channel, events);
      }
    }
    if (this.tables.rules.stale && world.lasting && !before.lasting)
      for (const node of seats.keys()) extend(node, { lasting: true });
    return { step, world, deliveries: Array.from(inputs, ([node, input]) => this.delivery(node, input)), reset };
  }
}
