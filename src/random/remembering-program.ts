import type { NodeId, NodeInput } from '../model/node.js';
import type { NodeEvent, Protocol, Snapshot } from '../model/protocol.js';
import type { View } from '../model/view.js';
import { NodeProgram, type Reaction } from '../network/node-program.js';
import { LimitReached } from '../search/limits.js';
import { type Control, ControlTable } from '../search/tables/control-table.js';
import { ValueTable } from '../search/tables/value-table.js';
import { type Behaviour, behaviourOf } from './behaviour.js';

/** A boot has no behaviour. */
export type RememberedReaction = Reaction & { readonly behaviour?: Behaviour };

/** What is known of one state of a node. */
interface Known {
  readonly snapshot: Snapshot;
  view: View | undefined;
  /** By the event's number. */
  reactions: Map<number, Reaction> | undefined;
}

/** Two values are taken for one only if they list their members in the same order, so that no model can tell. */
class Memory {
  readonly values = new ValueTable(true);
  readonly boots = new Map<number, Reaction>();
  readonly views = new Map<number, View>();
  size = 0;
  private readonly behaviours = new Map<number, Behaviour>();
  private readonly byValue = new Map<Control, Map<number, Known>>();
  private readonly byIdentity = new Map<Snapshot, Known>();

  constructor(private readonly controls: ControlTable) {}

  about(snapshot: Snapshot): Known {
    return this.byIdentity.get(snapshot) ?? this.equalTo(snapshot);
  }

  /** The reaction, leading to the one snapshot that stands for all those equal to its own. */
  shared(reaction: Reaction, behaviour: Behaviour | undefined): RememberedReaction {
    this.size++;
    const { transmissions, timerChanges, choices, counters } = reaction;
    const { fired, visited } = this.controls.shared(reaction);
    const { snapshot } = this.equalTo(reaction.snapshot);
    if (behaviour && !this.behaviours.has(behaviour.kind)) this.behaviours.set(behaviour.kind, behaviour);
    return {
      snapshot,
      transmissions,
      timerChanges,
      choices,
      counters,
      fired,
      visited,
      behaviour: behaviour && this.behaviours.get(behaviour.kind),
    };
  }

  private equalTo(fresh: Snapshot): Known {
    const control = this.controls.controlOf(fresh);
    const byContext = this.byValue.get(control) ?? new Map<number, Known>();
    this.byValue.set(control, byContext);
    const { form } = this.values.idOf(fresh.context);
    let known = byContext.get(form);
    if (!known) {
      known = { snapshot: { ...control.template, context: fresh.context }, view: undefined, reactions: undefined };
      byContext.set(form, known);
      this.byIdentity.set(known.snapshot, known);
    }
    return known;
  }
}

/** On reaching so many reactions, it forgets them all. */
export const CAPACITY = 60_000;

/** Asks XState only about what no node has been through before, in this run or an earlier one. */
export class RememberingProgram extends NodeProgram {
  private readonly controls: ControlTable;
  private memory: Memory;

  /** With `describing`, reactions have a `behaviour`. */
  constructor(
    protocol: Protocol,
    private readonly capacity = CAPACITY,
    private readonly describing = false,
  ) {
    super(protocol);
    this.controls = new ControlTable(protocol.machine);
    this.memory = new Memory(this.controls);
  }

  override boot(input: NodeInput): Reaction {
    const { memory } = this;
    const { id, roles, rebooted, attributes, switches, links } = input;
    const address = this.protocol.addresses === 'ignored' ? undefined : input.address;
    try {
      const key = memory.values.listId([id, address, roles, rebooted, attributes, switches, links]);
      return memory.boots.get(key) ?? this.keep(memory.boots, key, super.boot(input));
    } catch (thrown) {
      rethrowUnlessTooLarge(thrown);
      return super.boot(input);
    }
  }

  override react(node: NodeId, snapshot: Snapshot, event: NodeEvent): Reaction {
    try {
      const known = this.memory.about(snapshot);
      const key = this.memory.values.idOf(event).form;
      known.reactions ??= new Map();
      const remembered = known.reactions.get(key);
      if (remembered) return remembered;
      const fresh = super.react(node, snapshot, event);
      return this.keep(known.reactions, key, fresh, this.describing ? behaviourOf(snapshot, event, fresh) : undefined);
    } catch (thrown) {
      rethrowUnlessTooLarge(thrown);
      return super.react(node, snapshot, event);
    }
  }

  /** Equal views are one object, which spares the properties a comparison. */
  override view(node: NodeId, snapshot: Snapshot): View {
    const { memory } = this;
    try {
      const known = memory.about(snapshot);
      if (known.view) return known.view;
      const view = super.view(node, snapshot);
      const { form } = memory.values.idOf(view);
      known.view = memory.views.get(form) ?? view;
      memory.views.set(form, known.view);
      return known.view;
    } catch (thrown) {
      rethrowUnlessTooLarge(thrown);
      return super.view(node, snapshot);
    }
  }

  private keep(table: Map<number, Reaction>, key: number, fresh: Reaction, behaviour?: Behaviour): Reaction {
    const reaction = this.memory.shared(fresh, behaviour);
    table.set(key, reaction);
    if (this.memory.size >= this.capacity) this.memory = new Memory(this.controls);
    return reaction;
  }
}

/** A value that is too large for the tables is just not remembered. */
function rethrowUnlessTooLarge(thrown: unknown): void {
  if (!(thrown instanceof LimitReached)) throw thrown;
}
