import { assign, emit, enqueueActions, setup } from 'xstate';
import { broadcast, defineProtocol, send } from '../../src/model/index.js';

/** A one-state machine whose root sends `first` at boot. Its view is its context. */
function toy({ context = {}, first, on = {}, after, properties, scenario }) {
  const machine = setup({}).createMachine({
    context: ({ input }) => ({
      ...context,
      root: input.roles.includes('root'),
      attributes: input.attributes,
      peers: input.links.map(({ to }) => to),
    }),
    entry: enqueueActions(({ context, enqueue }) => {
      if (context.root && first) enqueue.emit(broadcast(first));
    }),
    on,
    initial: 'running',
    states: { running: { after } },
  });
  return defineProtocol({
    name: 'toy',
    summary: 'a protocol for tests',
    machine,
    view: ({ context }) => context,
    properties: properties.map((property) => ({ summary: property.name, ...property })),
    scenarios: { main: { summary: 'the only one', roles: ['root'], ...scenario } },
  });
}

const every = (test) => (network) => network.nodes.every((node) => test(network.view(node)));
const some = (test) => (network) => network.nodes.some((node) => test(network.view(node)));
const trivial = [
  { name: 'safe', kind: 'always', check: () => true },
  { name: 'settled', kind: 'atRest', check: () => true },
];

/** Rebroadcasts whatever it hears. On one link that is a rally; with more, the messages multiply. */
export const storm = toy({
  first: { type: 'RUMOUR' },
  on: { RUMOUR: { actions: emit(broadcast({ type: 'RUMOUR' })) } },
  properties: trivial,
});

/** Says hello every 10 ms, for ever or up to a horizon. */
export const beacon = (scenario = {}) =>
  toy({
    context: { sent: 0, heard: 0, missed: undefined },
    after: {
      10: {
        target: 'running',
        reenter: true,
        actions: [
          assign({ sent: ({ context }) => context.sent + 1 }),
          emit(({ context }) => broadcast({ type: 'HELLO', number: context.sent })),
        ],
      },
    },
    on: {
      HELLO: {
        actions: assign(({ context, event }) => ({
          heard: event.number,
          missed: event.number > context.heard + 1 ? event.number - 1 : context.missed,
        })),
      },
      NEVER: { actions: assign({ heard: -1 }) },
    },
    properties: [
      ...trivial,
      { name: 'no-late-miss', kind: 'always', check: every(({ missed }) => !(missed > 90)) },
      { name: 'heard', kind: 'sometimes', check: some(({ heard }) => heard === 3) },
      { name: 'unheard-of', kind: 'sometimes', check: some(({ heard }) => heard < 0) },
      { name: 'idle', kind: 'always', when: some(({ heard }) => heard < 0), check: () => false },
      {
        name: 'hears-third',
        kind: 'eventually',
        perNode: true,
        goal: (network, node) => network.view(node).heard >= 3,
      },
    ],
    scenario,
  });

/** The root plays 40 strokes with its first neighbour. It is a bug if all are played before the others have answered. */
export const rally = toy({
  context: { strokes: 0, answered: false },
  first: { type: 'START' },
  on: {
    START: { actions: emit(({ event }) => send(event.from, { type: 'BALL' })) },
    BALL: [
      {
        guard: ({ context, event }) => event.from !== context.peers[0],
        actions: assign({ answered: true }),
      },
      {
        guard: ({ context }) => context.strokes < 20,
        actions: [
          assign({ strokes: ({ context }) => context.strokes + 1 }),
          emit(({ event }) => send(event.from, { type: 'BALL' })),
        ],
      },
    ],
  },
  properties: [
    {
      name: 'answered-in-time',
      kind: 'always',
      check: every((view) => !view.root || view.strokes < 20 || view.answered),
    },
  ],
});

/** Every node passes on the first news that it gets. Two nodes marked `watched` must not both have it. */
export const gossip = toy({
  context: { informed: false },
  first: { type: 'NEWS' },
  on: {
    NEWS: {
      guard: ({ context }) => !context.informed,
      actions: [assign({ informed: true }), emit(broadcast({ type: 'NEWS' }))],
    },
  },
  properties: [
    {
      name: 'one-in-the-dark',
      kind: 'always',
      check: (network) =>
        network.nodes.some((node) => network.attributes(node).watched && !network.view(node).informed),
    },
  ],
});

/** The root's message goes to and fro for ever, so nobody ever has peace; but each node does hear it. */
export const echo = toy({
  context: { heard: false },
  first: { type: 'ECHO' },
  on: { ECHO: { actions: [assign({ heard: true }), emit(({ event }) => send(event.from, { type: 'ECHO' }))] } },
  properties: [
    { name: 'peace', kind: 'eventually', goal: () => false },
    { name: 'all-hear', kind: 'eventually', goal: every(({ heard }) => heard) },
  ],
});

/** Beats every 10 ms for ever, and counts the first three beats that it hears. */
export const pulse = toy({
  context: { heard: 0 },
  after: { 10: { target: 'running', reenter: true, actions: emit(broadcast({ type: 'BEAT' })) } },
  on: { BEAT: { actions: assign({ heard: ({ context }) => Math.min(3, context.heard + 1) }) } },
  properties: [
    ...trivial,
    { name: 'hears-three', kind: 'eventually', goal: every(({ heard }) => heard === 3) },
    { name: 'hears-four', kind: 'eventually', goal: every(({ heard }) => heard === 4) },
  ],
});

export const throwing = toy({
  first: { type: 'BOOM' },
  on: {
    BOOM: {
      actions: () => {
        throw new Error('a planted fault');
      },
    },
  },
  properties: trivial,
});

const KEYS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];

/** A message gets on only from a node with one key to a node with the next. Few sites have five such in a row. */
export const lock = toy({
  context: { opened: 'none' },
  first: { type: 'TRY', key: 'a' },
  on: {
    TRY: {
      guard: ({ context, event }) => context.opened === 'none' && context.attributes.key === event.key,
      actions: [
        assign({ opened: ({ event }) => event.key }),
        emit(({ event }) => broadcast({ type: 'TRY', key: KEYS[KEYS.indexOf(event.key) + 1] })),
      ],
    },
  },
  properties: [{ name: 'shut', kind: 'always', check: every(({ opened }) => opened !== 'e') }],
  scenario: { nodes: KEYS.map((key) => ({ key })) },
});

/** Lists the neighbours in the order in which it heard them, as the keys of an object, and answers the first. */
export const roll = toy({
  context: { heard: {} },
  after: {
    10: { actions: emit(broadcast({ type: 'HERE' })) },
    20: { actions: emit(({ context }) => broadcast({ type: 'FIRST', was: Object.keys(context.heard)[0] })) },
  },
  on: {
    HERE: { actions: assign({ heard: ({ context, event }) => ({ ...context.heard, [`n${event.from}`]: true }) }) },
  },
  properties: trivial,
});
