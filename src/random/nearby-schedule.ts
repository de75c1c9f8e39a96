import { type Draw, drawFrom } from './draw.js';
import type { Schedule } from './schedule.js';

/** The schedule with one part taken from another within the same budgets: the order, all faults, or one of them. */
export function nearbySchedule(schedule: Schedule, other: Schedule, draw: Draw): Schedule {
  const fault = drawFrom(schedule.faults, draw);
  const donor = fault && other.faults.find(({ kind }) => kind === fault.kind);
  const part = drawFrom(donor ? ['order', 'faults', 'fault', 'time', 'place'] : ['order', 'both'], draw);
  if (part === 'order') return { ...other, faults: schedule.faults };
  if (part === 'faults') return { ...schedule, faults: other.faults };
  if (!donor) return other;
  const changed =
    part === 'time'
      ? { ...fault, at: donor.at }
      : part === 'place'
        ? { ...fault, place: donor.place, seed: donor.seed }
        : donor;
  const faults = schedule.faults.map((old) => (old === fault ? changed : old));
  return { ...schedule, faults: faults.sort((a, b) => a.at - b.at) };
}
