import { unlessWrong } from '../../errors/model-error.js';
import type { NodeId, NodeInput, Transmission } from '../../model/node.js';
import type { NodeEvent, Protocol, Snapshot } from '../../model/protocol.js';
import type { View } from '../../model/view.js';
import { NodeProgram, type Reaction } from '../../network/node-program.js';
import { choiceEvent } from '../../network/node-state.js';
import { seal } from '../../network/seal.js';
import { valueKey } from '../../network/value-key.js';
import { PairMap } from '../numbering/pair-map.js';
import { ControlTable, MOST_CONTROLS, type Way } from './control-table.js';
import { ValueTable } from './value-table.js';

/** Equal snapshots. `forms` holds one for each order of members that some run has produced. */
export interface TabledSnapshot {
  readonly id: number;
  readonly forms: Snapshot[];
  readonly formKeys: number[];
  lastRow: Row | undefined;
}

/** Equal events, apart from their sender. */
export interface Payload {
  readonly forms: NodeEvent[];
  readonly events: Map<NodeId | undefined, TabledEvent>;
  readonly rows: Row[];
}

export interface TabledEvent {
  readonly id: number;
  readonly payload: Payload;
  /** Undefined unless it is a message. */
  readonly from: NodeId | undefined;
  readonly event: NodeEvent;
  /** Sorts events the same way whatever the table has seen before; made when first needed. */
  sortKey: string | undefined;
}

/** A reaction apart from its snapshot. Answers are kept by the million, and share far fewer of these. */
export interface Response extends Omit<Reaction, 'snapshot' | 'counters'> {
  readonly id: number;
  /** One for each transmission. */
  readonly payloads: readonly Payload[];
  /** Shared by responses that do the same to a node's timers and choices. */
  readonly changes: number;
}

export interface Answer {
  readonly target: TabledSnapshot;
  readonly response: Response;
}

interface Row extends Answer {
  readonly node: NodeId;
  readonly source: TabledSnapshot;
  readonly event: TabledEvent;
  /** The one before it with the same source. */
  readonly earlier: Row | undefined;
}

/** The model acts on the order of a Map, Set or object, so states that differ only in that order must stay apart. */
export class OrderMatters extends Error {}

/**
 * Calls XState once for each distinct (snapshot, event) and keeps the answer. Nothing here depends on the topology, so
 * the cases of a sweep share one table.
 */
export class MachineTable {
  readonly program: NodeProgram;
  readonly values: ValueTable;
  /** How often XState has run. */
  calls = 0;
  /** The forms of snapshots and payloads beyond their first. */
  laterForms = 0;
  /** The table to use instead, once the model has been seen to act on order: this one has merged what it must not. */
  replacement: MachineTable | undefined;
  private readonly controls: ControlTable;
  private readonly snapshots: TabledSnapshot[] = [];
  private readonly snapshotIndex = new PairMap();
  private readonly payloads = new Map<number, Payload>();
  private readonly responses = new Map<number, Response>();
  private readonly rows: Row[] = [];
  private readonly rowIndex = new PairMap();
  private readonly boots = new Map<number, Answer>();
  private readonly claims = new PairMap();
  /** 0 for an event that has an effect, and otherwise 1 more than the id of its way. */
  private readonly ignored = new PairMap();
  private readonly unverified: { row: Row; snapshot: Snapshot; payload: NodeEvent }[] = [];
  private eventCount = 0;

  constructor(
    readonly protocol: Protocol,
    readonly ordered = false,
  ) {
    this.program = new NodeProgram(protocol);
    this.values = new ValueTable(ordered);
    this.controls = new ControlTable(protocol.machine);
  }

  /** The number of answers held. */
  get size(): number {
    return this.rows.length + (this.replacement?.size ?? 0);
  }

  boot(input: NodeInput): Answer {
    const { id, roles, attributes, links, switches, rebooted } = input;
    const address = this.protocol.addresses === 'ignored' ? undefined : input.address;
    const key = this.values.listId([id, address, roles, attributes, links, switches, rebooted]);
    let answer = this.boots.get(key);
    if (!answer) {
      answer = this.answerOf(id, this.program.boot(input));
      this.boots.set(key, answer);
      this.verifyForms();
    }
    return answer;
  }

  react(node: NodeId, source: TabledSnapshot, event: TabledEvent): Answer {
    const index = this.rowIndex.get(source.id, event.id);
    if (index >= 0) return this.rows[index];
    const { target, response } = this.answerOf(node, this.program.react(node, source.forms[0], event.event));
    const row = { target, response, node, source, event, earlier: source.lastRow };
    this.rowIndex.set(source.id, event.id, this.rows.push(row) - 1);
    source.lastRow = row;
    event.payload.rows.push(row);
    for (const snapshot of source.forms) {
      for (const payload of event.payload.forms) {
        if (snapshot !== source.forms[0] || payload !== event.payload.forms[0])
          this.unverified.push({ row, snapshot, payload });
      }
    }
    this.verifyForms();
    return row;
  }

  claimsStale(node: NodeId, snapshot: TabledSnapshot, event: TabledEvent): boolean {
    let claim = this.claims.get(snapshot.id, event.id);
    if (claim < 0) {
      claim = Number(this.program.isStale(node, snapshot.forms[0], event.event));
      this.claims.set(snapshot.id, event.id, claim);
    }
    return claim === 1;
  }

  /**
   * The way through the chart of an event that changes nothing and has no output, and undefined for any other. Most such
   * answers are needed for nothing else, and are not kept.
   */
  idleWay(node: NodeId, snapshot: TabledSnapshot, event: TabledEvent): Way | undefined {
    let ignored = this.ignored.get(snapshot.id, event.id);
    if (ignored < 0) {
      this.calls++;
      const reaction = this.program.react(node, snapshot.forms[0], event.event);
      const silent = reaction.transmissions.length + reaction.timerChanges.length + reaction.choices.length === 0;
      const idle =
        silent && (reaction.snapshot === snapshot.forms[0] || this.snapshotOf(node, reaction.snapshot) === snapshot);
      ignored = idle ? 1 + this.controls.shared(reaction).id : 0;
      this.ignored.set(snapshot.id, event.id, ignored);
      this.verifyForms();
    }
    return ignored === 0 ? undefined : this.controls.allWays[ignored - 1];
  }

  /** A timer's event, a request, a choice or a notice. */
  ownEvent(event: NodeEvent): TabledEvent {
    const payload = this.payloadOf(event);
    this.verifyForms();
    return this.eventOf(payload, undefined);
  }

  eventOf(payload: Payload, from: NodeId | undefined): TabledEvent {
    let event = payload.events.get(from);
    if (!event) {
      event = { id: this.eventCount++, payload, from, event: withSender(payload.forms[0], from), sortKey: undefined };
      payload.events.set(from, event);
    }
    return event;
  }

  private answerOf(node: NodeId, reaction: Reaction): Answer {
    this.calls++;
    const target = this.snapshotOf(node, reaction.snapshot);
    for (const change of reaction.timerChanges) if ('event' in change) this.payloadOf(change.event);
    for (const choice of reaction.choices)
      for (const option of choice.options.keys()) this.payloadOf(seal(choiceEvent(choice, option), 'choice'));
    const payloads = reaction.transmissions.map(({ message }) => {
      if (!('from' in message)) return this.payloadOf(message as NodeEvent);
      const { from: _forwarded, ...fields } = message;
      return this.payloadOf(seal(fields, 'message'));
    });
    const steps: unknown[] = [reaction.snapshot.status === 'active', reaction.timerChanges.length];
    for (const change of reaction.timerChanges) {
      if ('cancel' in change) steps.push(change.cancel, undefined, undefined);
      else steps.push(change.id, change.event, change.delay);
    }
    const changes = this.values.listId(reaction.choices.length > 0 ? [...steps, ...reaction.choices] : steps);
    const { transmissions, timerChanges, choices } = reaction;
    const { id: way, fired, visited } = this.controls.shared(reaction);
    const key = this.values.listId([way, changes, ...transmissions.flatMap(partsOf)]);
    let response = this.responses.get(key);
    if (!response) {
      response = { id: this.responses.size, transmissions, timerChanges, choices, fired, visited, payloads, changes };
      this.responses.set(key, response);
    }
    return { target, response };
  }

  private payloadOf(event: NodeEvent): Payload {
    const { value, form } = this.values.idOf(event);
    let payload = this.payloads.get(value);
    if (!payload) {
      payload = { forms: [event], events: new Map(), rows: [] };
      this.payloads.set(value, payload);
    } else if (!payload.forms.some((known) => this.values.idOf(known).form === form)) {
      payload.forms.push(event);
      this.laterForms++;
      for (const row of payload.rows)
        for (const snapshot of row.source.forms) this.unverified.push({ row, snapshot, payload: event });
    }
    return payload;
  }

  private snapshotOf(node: NodeId, fresh: Snapshot): TabledSnapshot {
    const control = this.controls.controlOf(fresh);
    const context = this.values.idOf(fresh.context);
    const formKey = context.form * MOST_CONTROLS + control.form;
    const controlId = this.ordered ? control.form : control.value;
    const known: TabledSnapshot | undefined = this.snapshots[this.snapshotIndex.get(controlId, context.value)];
    if (known?.formKeys.includes(formKey)) return known;

    const snapshot = { ...control.template, context: fresh.context };
    if (!known) {
      const tabled = { id: this.snapshots.length, forms: [snapshot], formKeys: [formKey], lastRow: undefined };
      this.snapshotIndex.set(controlId, context.value, this.snapshots.push(tabled) - 1);
      return tabled;
    }
    if (viewKey(this.program.view(node, snapshot)) !== viewKey(this.program.view(node, known.forms[0])))
      throw new OrderMatters();
    known.forms.push(snapshot);
    known.formKeys.push(formKey);
    this.laterForms++;
    for (let row = known.lastRow; row; row = row.earlier)
      for (const payload of row.event.payload.forms) this.unverified.push({ row, snapshot, payload });
    return known;
  }

  /** Merging forms is sound only if each of them gives the answer that the first one gave. */
  private verifyForms(): void {
    for (let job = this.unverified.pop(); job; job = this.unverified.pop()) {
      const { row, snapshot, payload } = job;
      const event = withSender(payload, row.event.from);
      const answer = unlessWrong(() => this.answerOf(row.node, this.program.react(row.node, snapshot, event)));
      if (answer?.target !== row.target || !sameOutput(answer.response, row.response)) throw new OrderMatters();
    }
  }
}

function partsOf(transmission: Transmission): unknown[] {
  return [transmission.type === 'meshcheck.send' ? transmission.to : transmission.except, transmission.message];
}

function withSender(payload: NodeEvent, from: NodeId | undefined): NodeEvent {
  return from === undefined ? payload : seal({ ...payload, from }, 'message');
}

/** The order of routes, flows and heads means nothing. */
function viewKey(view: View): string {
  const unordered = (items: unknown): unknown => (Array.isArray(items) ? items.map(valueKey).sort() : items);
  return valueKey({
    ...view,
    routes: unordered(view.routes),
    flows: unordered(view.flows),
    heads: unordered(view.heads),
  });
}

function sameOutput(one: Response, other: Response): boolean {
  return one === other || outputKey(one) === outputKey(other);
}

/** Only the order of what goes to one neighbour, or concerns one timer, matters. */
function outputKey({ transmissions, timerChanges, choices }: Response): string {
  const grouped = <T>(items: readonly T[], group: (item: T) => string): T[] =>
    items.toSorted((a, b) => Number(group(a) > group(b)) - Number(group(a) < group(b)));
  const unicast = transmissions.every((transmission) => 'to' in transmission);
  return valueKey([
    grouped(transmissions, (transmission) => (unicast && 'to' in transmission ? transmission.to : '')),
    grouped(timerChanges, (change) => ('cancel' in change ? change.cancel : (change.id ?? ''))),
    choices,
  ]);
}
