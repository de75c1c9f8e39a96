import fc from 'fast-check';
import { assign, createMachine, enqueueActions } from 'xstate';
import { broadcast, choose, defineProtocol, send } from '../../src/model/index.js';
import { FAULT_KINDS } from '../../src/model/scenario.js';
import { Network } from '../../src/network/network.js';
import { generateTopology } from '../../src/topology/generate.js';
import { toTopologyData } from '../../src/topology/topology.js';

/*
 * Random protocols whose state spaces are finite but may have cycles. A message is answered by one message at most,
 * except while the node has fuel. Message B is stale at a node that has closed.
 */

const STATES = ['s0', 's1', 's2'];
const TRIGGERS = ['A', 'B', 'TICK', 'PICK', 'GO', 'after', 'link.down', 'link.up', 'link.changed'];
const DEEDS = ['none', 'none', 'reply', 'pass', 'pass', 'burst', 'arm', 'arm-anonymous', 'disarm', 'choose', 'close'];

const small = (below) => fc.nat(below - 1);
const rule = fc.record({
  onlyIf: fc.option(small(2), { freq: 2 }),
  target: fc.option(fc.constantFrom(...STATES), { freq: 2 }),
  flip: fc.constantFrom(false, false, true),
  deed: fc.constantFrom(...DEEDS),
  closes: fc.constantFrom(false, false, true),
  message: fc.constantFrom('A', 'B'),
  delay: fc.constantFrom(1, 2, 3),
});
const rules = fc.record(Object.fromEntries(TRIGGERS.map((trigger) => [trigger, fc.option(rule, { freq: 4 })])));
const predicate = fc.record({
  node: small(4),
  other: small(4),
  field: fc.constantFrom('mark', 'mark', 'bit'),
  form: small(6),
  negated: fc.boolean(),
});
const property = (kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    first: predicate,
    second: predicate,
    perNode: fc.boolean(),
    narrow: fc.boolean(),
  });

export const SAFETY = ['always', 'atRest', 'step', 'sometimes'];
export const ALL_KINDS = [...SAFETY, 'eventually', 'leadsTo'];

export function protocolSpecs({
  kinds = ALL_KINDS,
  faulty = 0.6,
  topologies = ['line:2', 'line:2', 'line:3', 'ring:3'],
} = {}) {
  const faults = fc.tuple(fc.nat(99), fc.array(fc.constantFrom(...FAULT_KINDS), { minLength: 1, maxLength: 2 }));
  const spec = fc.record({
    states: fc.tuple(rules, rules, rules),
    boots: fc.tuple(...Array.from({ length: 4 }, () => rule)),
    marked: fc.constantFrom('s1', 's2', 'closed'),
    topology: fc.constantFrom(...topologies),
    startsDown: fc.constantFrom(false, false, false, true),
    reliable: fc.constantFrom(false, false, false, true),
    order: fc.constantFrom('fifo', 'fifo', 'unordered'),
    faults: faults.map(([draw, names]) => (draw < faulty * 100 ? names : [])),
    horizon: fc.option(fc.constantFrom(3, 5), { freq: 2 }),
    window: fc.constantFrom({}, {}, {}, { from: 1 }, { until: 2 }, { from: 2, until: 3 }),
    requests: fc.array(
      fc.record({
        at: small(3),
        node: small(4),
        what: fc.constantFrom('GO', 'GO', 'GO', 'GO', 'link-down', 'link-up', 'degrade', 'crash', 'reboot'),
      }),
      { maxLength: 2 },
    ),
    properties: fc.array(property(kinds), { minLength: 1, maxLength: 3 }),
  });
  return fc.noBias(spec);
}

function perform({ flip, deed, closes, message, delay }) {
  return enqueueActions(({ context, event, enqueue }) => {
    const { neighbours, fuel } = context;
    const next = neighbours[(neighbours.indexOf(event.from) + 1) % neighbours.length];
    if (flip || event.choice === 1) enqueue.assign({ bit: 1 - context.bit });
    if (closes || deed === 'close') enqueue.assign({ closed: true });
    if (deed === 'reply' && (event.from ?? next) !== undefined)
      enqueue.emit(send(event.from ?? next, { type: message }));
    if (deed === 'pass' && next !== undefined) enqueue.emit(send(next, { type: message }));
    if (deed === 'burst' && fuel > 0) {
      enqueue.assign({ fuel: fuel - 1 });
      enqueue.emit(broadcast({ type: 'B' }));
      if (message === 'A') enqueue.emit(broadcast({ type: message }));
    }
    if (deed === 'arm' || deed === 'disarm') enqueue.cancel('tick');
    if (deed === 'arm') enqueue.raise({ type: 'TICK' }, { id: 'tick', delay });
    if (deed === 'arm-anonymous' && fuel > 0) {
      enqueue.assign({ fuel: fuel - 1 });
      enqueue.raise({ type: 'TICK' }, { delay: delay - 1 });
    }
    if (deed === 'choose') enqueue.emit(choose('PICK', [0, 1, 1]));
  });
}

function stateOf(given) {
  const transition = (trigger) => ({
    guard: ({ context }) =>
      !(trigger === 'B' && context.closed) && (given[trigger].onlyIf ?? context.bit) === context.bit,
    target: given[trigger].target ?? undefined,
    actions: perform(given[trigger]),
  });
  const triggers = TRIGGERS.filter((trigger) => trigger !== 'after' && given[trigger]);
  return {
    on: Object.fromEntries(triggers.map((trigger) => [trigger, transition(trigger)])),
    ...(given.after?.delay > 1 && { after: { [given.after.delay]: transition('after') } }),
  };
}

function holds({ node, other, field, form, negated }, network, subject) {
  const at = (index) => network.nodes[index % network.nodes.length];
  const set = (id) => network.view(id)?.[field] === 1;
  const forms = [
    () => set(subject ?? at(node)),
    () => set(at(node)) && !set(at(other + 1)),
    () => network.nodes.every(set),
    () => network.nodes.some(set),
    () => network.nodes.filter(set).length === 1,
    () => set(at(node)) || (network.link(at(0), at(1))?.delay ?? 2) > 1,
  ];
  return forms[form]() !== negated;
}

function propertyOf({ kind, first, second, perNode, narrow }, index) {
  const common = {
    name: `p${index}`,
    kind,
    summary: '',
    ...(narrow && { reads: [...new Set([first.field, second.field])] }),
  };
  const goal = (network, node) => holds(first, network, perNode ? node : undefined);
  if (kind === 'step') return { ...common, check: (before, after) => holds(first, before) || holds(second, after) };
  if (kind === 'eventually') return { ...common, perNode, goal };
  if (kind === 'leadsTo')
    return { ...common, perNode, goal, when: (network, node) => holds(second, network, perNode ? node : undefined) };
  if (kind === 'sometimes') return { ...common, check: (network) => holds(first, network) && holds(second, network) };
  return { ...common, when: (network) => holds(second, network), check: (network) => holds(first, network) };
}

/** Every message sets a timer again, to a time that depends on the message and may lie on either side of the horizon. */
const watchdog = enqueueActions(({ event, enqueue }) => {
  enqueue.cancel('watchdog');
  enqueue.raise({ type: 'TICK' }, { id: 'watchdog', delay: 4 + Number(event.from) + Number(event.type === 'B') });
});

/** Some nodes draw a secret at the start. Two milliseconds later all wake, and what some then do depends on it. */
const inRounds = (spec) => ({
  entry: enqueueActions(({ context: { rank }, enqueue }) => {
    if (spec.boots[rank % 4].closes) enqueue.emit(choose('SECRET', [0, 1]));
    enqueue.raise({ type: 'ROUND' }, { delay: 2 });
  }),
  on: {
    SECRET: { actions: assign({ secret: ({ event }) => event.choice }) },
    ROUND: {
      actions: enqueueActions(({ context: { rank, secret }, enqueue }) => {
        const { onlyIf, message, flip } = spec.boots[(rank + 1) % 4];
        if (flip && secret === 1) enqueue.assign({ closed: true });
        if ((onlyIf ?? secret) === secret) enqueue.emit(broadcast({ type: message }));
      }),
    },
  },
});

export function networkOf(spec, { longTimers = false, rounds = false } = {}) {
  const machine = createMachine({
    ...(rounds && inRounds(spec)),
    ...(longTimers && {
      on: { A: { actions: watchdog }, B: { guard: ({ context }) => !context.closed, actions: watchdog } },
    }),
    context: ({ input }) => ({
      rank: input.address,
      neighbours: input.links.map(({ to }) => to),
      bit: Number(input.rebooted),
      fuel: 1,
      closed: false,
      secret: 0,
    }),
    initial: 'booting',
    states: {
      booting: {
        always: spec.boots.map((boot, rank) => ({
          guard: ({ context }) => context.rank === rank,
          target: boot.target ?? 's0',
          actions: perform({ ...boot, closes: false }),
        })),
      },
      ...Object.fromEntries(STATES.map((name, index) => [name, stateOf(spec.states[index])])),
    },
  });
  const { nodes, links } = toTopologyData(generateTopology(spec.topology));
  const requests = spec.requests.map(({ at, node, what }) => {
    const { id } = nodes[node % nodes.length];
    const { a, b } = links[node % links.length];
    if (what === 'GO') return { at, node: id, event: { type: 'GO' } };
    return what === 'crash' || what === 'reboot' ? { at, change: what, node: id } : { at, change: what, link: [a, b] };
  });
  const protocol = defineProtocol({
    name: 'generated',
    summary: '',
    machine,
    view: ({ value, context }) => ({
      mark: Number(spec.marked === 'closed' ? context.closed : value === spec.marked),
      bit: context.bit,
    }),
    stale: ({ context }, { type }) => type === 'B' && context.closed,
    properties: spec.properties.map(propertyOf),
    scenarios: {
      only: {
        summary: '',
        horizon: longTimers ? 5 : (spec.horizon ?? (rounds ? 4 : undefined)),
        faultWindow: spec.window,
        requests: () => requests,
      },
    },
  });
  const faults = {};
  for (const kind of spec.faults) faults[kind] = (faults[kind] ?? 0) + 1;
  const topology = {
    nodes: nodes.with(0, { ...nodes[0], attributes: { reliable: spec.reliable } }),
    links: links.map((link, index) => ({
      ...link,
      attributes: {
        down: index === 0 && (spec.startsDown || 'link-up' in faults),
        reliable: index === 1 && spec.reliable,
      },
    })),
  };
  return new Network(protocol, { scenario: 'only', switches: {}, topology, roles: {}, order: spec.order, faults });
}
