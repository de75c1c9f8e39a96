import { resolveSetup } from '../dist/src/campaign/setup.js';
import { everySite } from '../dist/src/campaign/sweep/cases.js';
import { rolesOf } from '../dist/src/model/scenario.js';

/** The number of cases that a sweep would have without its `vary`. */
export function allCasesOf(protocol, variant, entry) {
  const setup = resolveSetup(protocol, { ...entry, variant });
  const name = setup.template.scenario;
  const { links = [{}], nodes = [{}], ...plain } = protocol.scenarios[name];
  // Where no symmetry merges them, the attributes only multiply the placements, which are far fewer to list.
  const multiplies = protocol.addresses !== 'ignored';
  const listed = multiplies ? { ...setup, protocol: { ...protocol, scenarios: { [name]: plain } } } : setup;
  let cases = 0;
  for (const { topology, roles } of everySite(listed, entry.nodes)) {
    const fixed = new Set(rolesOf(plain).flatMap((role) => (role.attributes ? roles[role.name] : [])));
    cases += multiplies
      ? links.length ** topology.links.length * nodes.length ** (topology.nodes.length - fixed.size)
      : 1;
  }
  return cases;
}
