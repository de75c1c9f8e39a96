import { expect, test } from 'vitest';
import { resolveSetup } from '../../src/campaign/setup.js';
import { randomSearch } from '../../src/random/random-search.js';
import { RouteWatch } from '../../src/random/route-watch.js';
import { Trials } from '../../src/random/trials.js';
import { lock } from './toy-protocols.js';

test('following what is rare opens a lock that as many fresh sites do not, and the site still shrinks', async () => {
  const setup = resolveSetup(lock);
  const { decisions, stats } = await randomSearch(setup, { seed: 1, runs: 5000, maxNodes: 6 });
  expect(decisions[0].counterexample.instance.topology.links.length).toBeLessThanOrEqual(5);

  const trials = new Trials(setup, { maxNodes: 6 });
  const opens = ({ topology: { nodes, links }, roles }) =>
    [...'abcde'].reduce(
      (reached, key) =>
        nodes
          .filter(({ attributes }) => attributes.key === key)
          .map(({ id }) => id)
          .filter((id) =>
            links.some(({ a, b }) => (a === id && reached.includes(b)) || (b === id && reached.includes(a))),
          ),
      roles.root,
    ).length > 0;
  expect(opens(decisions[0].counterexample.instance)).toBe(true);
  expect(Array.from({ length: stats.runs }, (_, seed) => trials.draw(seed)[0]).filter(opens)).toEqual([]);
});

test('losing a route is another situation when a neighbour relies on it, whatever the nodes are called', () => {
  const situations = (to, neighbourVia) => {
    const watch = new RouteWatch({
      ids: ['x', 'y'],
      nodes: [{ id: 'x', out: new Map([['y', 0]]) }],
      channels: [{ to: 1 }],
      program: { view: (_, snapshot) => snapshot },
    });
    const show = (node, routes) => watch.observe({ reactions: [{ node, reaction: { snapshot: { routes } } }] });
    show(0, [{ to, via: to }]);
    show(1, [{ to, via: neighbourVia }]);
    show(0, []);
    return watch.situations;
  };
  expect(situations('d', 'x').size).toBe(1);
  expect(situations('d', 'x')).toEqual(situations('e', 'x'));
  expect(situations('d', 'x')).not.toEqual(situations('d', 'z'));
});
