import { ModelError, unlessWrong } from '../../errors/model-error.js';
import type { NodeId } from '../../model/node.js';
import type { ChartCoverage } from '../../network/coverage.js';
import { placeOfEvent } from '../../network/node-program.js';
import { valueText } from '../../network/value-text.js';
import { PairMap } from '../numbering/pair-map.js';
import type { Way } from './control-table.js';
import type { Local } from './local-table.js';
import type { MachineTable, TabledEvent, TabledSnapshot } from './machine-table.js';

/**
 * Says which messages may be dropped, and verifies each such claim. Had the message stayed in flight, it could have
 * been delivered in any later state of its receiver, so the claim is carried along every tabled transition.
 */
export class StaleClaims {
  private readonly answers = new PairMap();
  private readonly verified = new PairMap();
  /** By a local's id. */
  private readonly dropped: (TabledEvent[] | undefined)[] = [];
  private readonly successors: (Local[] | undefined)[] = [];

  constructor(
    private readonly node: NodeId,
    private readonly machine: MachineTable,
    private readonly coverage: ChartCoverage,
  ) {}

  drops(local: Local, event: TabledEvent): boolean {
    const known = this.answerOn(local, event);
    if (known !== undefined) return known;
    const stale = this.claims(local, event);
    if (stale) {
      this.coverage.addShared(this.idleWay(local.snapshot as TabledSnapshot, event));
      this.verify(local, event);
    }
    this.answers.set(local.id, event.id, Number(stale));
    return stale;
  }

  /** What `drops` has said, if it has been asked. */
  answerOn(local: Local, event: TabledEvent): boolean | undefined {
    const known = this.answers.get(local.id, event.id);
    return known < 0 ? undefined : known === 1;
  }

  /** What `drops` would say, unverified. Undefined where the model is wrong. */
  foresee(local: Local, event: TabledEvent): boolean | undefined {
    return unlessWrong(() => this.claims(local, event));
  }

  /** Notes that the node can go from one state to the other. */
  follow(from: Local, to: Local): void {
    if (from === to) return;
    this.extendTo(Math.max(from.id, to.id));
    const successors = this.successors[from.id] ?? [];
    if (successors.includes(to)) return;
    // An array that is pushed to takes room for 16 more items.
    this.successors[from.id] = successors.concat(to);
    for (const event of this.dropped[from.id] ?? []) this.verify(to, event);
  }

  /** Call when a search ends, and so has met all its orders of members. */
  verifyLaterForms(locals: readonly Local[]): void {
    for (const [id, events = []] of this.dropped.entries())
      for (const event of events) this.verifyForms(locals[id].snapshot as TabledSnapshot, event);
  }

  private claims({ snapshot }: Local, event: TabledEvent): boolean {
    return event.from !== undefined && snapshot !== undefined && this.machine.claimsStale(this.node, snapshot, event);
  }

  private idleWay(snapshot: TabledSnapshot, event: TabledEvent): Way {
    const way = this.machine.idleWay(this.node, snapshot, event);
    if (!way) throw falseClaim(this.node, snapshot, event, 'has an effect');
    return way;
  }

  /** A claim is verified on one order of members. Tabling the transition runs the others too. */
  private verifyForms(snapshot: TabledSnapshot, event: TabledEvent): void {
    if (snapshot.forms.length + event.payload.forms.length > 2) this.machine.react(this.node, snapshot, event);
  }

  private verify(start: Local, event: TabledEvent): void {
    const { node } = this;
    const open = [start];
    for (let local = open.pop(); local; local = open.pop()) {
      if (this.verified.get(local.id, event.id) >= 0) continue;
      this.verified.set(local.id, event.id, 1);
      const snapshot = local.snapshot as TabledSnapshot;
      if (!this.machine.claimsStale(node, snapshot, event))
        throw falseClaim(node, snapshot, event, 'is no longer stale');
      this.idleWay(snapshot, event);
      this.verifyForms(snapshot, event);
      this.extendTo(local.id);
      const dropped = this.dropped[local.id] ?? [];
      this.dropped[local.id] = dropped;
      dropped.push(event);
      for (const next of this.successors[local.id] ?? []) open.push(next);
    }
  }

  /** Writing far past an array's end would turn it into a slow dictionary. */
  private extendTo(id: number): void {
    while (this.dropped.length <= id) {
      this.dropped.push(undefined);
      this.successors.push(undefined);
    }
  }
}

function falseClaim(
  node: string,
  { forms: [snapshot] }: TabledSnapshot,
  { event }: TabledEvent,
  fact: string,
): ModelError {
  return new ModelError(
    `Wrong model: ${placeOfEvent(node, event)}: the protocol calls this message stale, but it ${fact} in state ` +
      `${valueText(snapshot.value)} with context ${valueText(snapshot.context).slice(0, 600)}. ` +
      'Narrow the claim in `stale`, or pass --no-reduce.',
  );
}
