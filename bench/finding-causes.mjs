// The findings whose setup lets the property fail in another way too, so that a violation alone would not show them.
// `set` repairs the other causes. Where no switch does, `shows` tells the finding by its mechanism.

/** The messages of one type that a failing run delivers or loses, each with its receiver. */
function messages({ network, steps }, type, kind = 'deliver') {
  return steps
    .filter((step) => step.kind === kind && step.event.type === type)
    .map(({ channel, event }) => ({ at: network.ids[network.channels[channel].to], event }));
}

const loses =
  (...types) =>
  (failure) =>
    types.some((type) => messages(failure, type, 'loss').length > 0);

/** HQMR's backbone then reaches every head. */
const WHOLE_BACKBONE = { pairing: 'any', gatewayToMg: true };

export const CAUSES = {
  'long-route': { set: { forwardAllReplies: true } },

  'g-unset': { set: { pairing: 'any' } },
  'mg-cut-off': { set: { pairing: 'any' } },
  'gateway-refused': { set: { pairing: 'any' } },
  // A D-Gw was accepted and its partner never declared itself, with no C-Gw about that could be to blame.
  'half-a-pair': {
    shows(failure) {
      const declared = messages(failure, 'GW-D').map(({ event }) => event);
      return (
        declared.every(({ kind }) => kind === 'D-Gw') &&
        messages(failure, 'GW-A').some(({ event }) => !declared.some(({ from }) => from === event.partner))
      );
    },
  },
  // The source asked for one real-time path, and its PREQ went on along the path that is out of bounds.
  'branch-out-of-bounds': {
    shows(failure) {
      const { path } = failure.violation;
      const asked = messages(failure, 'PREQ').filter(({ event }) => event.tree === 1 && event.path[0] === path[0]);
      const isTaken = ({ event }) => event.path.join() === path.join();
      return asked.some(isTaken) && !isTaken(asked[0]);
    },
  },
  'preq-lost': { set: { firmBranches: true }, shows: loses('PREQ', 'PREP') },
  'rann-lost': { set: { ...WHOLE_BACKBONE, firmBranches: true }, shows: loses('RANN') },
  'lasting-loop': { set: WHOLE_BACKBONE, shows: ({ violation }) => violation.message.includes('loop') },
  'endless-preq': {
    shows: ({ steps, cycleStart = steps.length }) =>
      steps.slice(cycleStart).some(({ event }) => event?.type === 'PREQ'),
  },

  'last-hop-in-entry': { set: { tie: 'address' } },
  'lost-tnum': { shows: loses('TNUM') },
  // The link that broke is one of the target's own.
  'broken-only-in': {
    shows: ({ network: { ids, links }, steps, violation }) =>
      steps.some(
        ({ kind, link }) =>
          kind === 'link-down' &&
          [links[link].a, links[link].b].some((end) => violation.message.endsWith(`target ${ids[end]}.`)),
      ),
  },
  'stale-reply': {
    shows: (failure) =>
      messages(failure, 'RP-PREQ').some((reply) =>
        messages(failure, 'RQ-PREQ').some(
          ({ at, event }) =>
            at === reply.event.from && event.source === reply.event.source && event.sn > reply.event.sn,
        ),
      ),
  },

  'lost-update': { shows: loses('RouteSetup', 'SourceRouteUpdate') },
  'no-thresholds': { set: { keepProbed: true } },
  // A single link has no other whose threshold could be older.
  'threshold-absorbs-degradation': { shows: ({ violation }) => violation.path.length === 2 },
  'receiver-judges': { set: { thresholds: 'fixed' } },
  'square-root': { set: { thresholds: 'fixed' } },

  // The target got a copy of the request that had come a shorter way.
  'first-request-wins': {
    shows(failure) {
      const { path } = failure.violation;
      return messages(failure, 'RREQ').some(
        ({ at, event }) => at === path.at(-1) && event.path.length + 1 < path.length,
      );
    },
  },
};
