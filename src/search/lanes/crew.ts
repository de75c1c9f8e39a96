import type { Reserve } from '../limits.js';
import type { LaneSetup, Plan } from './board.js';
import type { Copies } from './copies.js';
import { type Harvest, Lane } from './lane.js';

/** The lanes of one search, wherever they run. Each call returns when every lane has done its part. */
export interface Crew {
  readonly lanes: number;
  /** Whether the lanes run in several threads, and so need shared memory. */
  readonly shared: boolean;
  /** Adds a lane to the first for each of `copies`. */
  start(first: Lane, copies: readonly Copies[], setup: LaneSetup, plan: Plan, reserve: Reserve): void;
  expand(plan: Plan): void;
  /** `meanwhile` runs in the main thread while the other threads store their mail. */
  storeMail(meanwhile: () => void): void;
  /** Ends the search. */
  harvest(): Harvest[];
}

/** Lanes that take turns in this thread. More than one gain nothing, but find what as many threads would. */
export class LocalCrew implements Crew {
  readonly shared = false;
  private members: Lane[] = [];

  constructor(readonly lanes = 1) {}

  start(first: Lane, copies: readonly Copies[], setup: LaneSetup, plan: Plan, reserve: Reserve): void {
    this.members = [first, ...copies.map((own, index) => Lane.joining(index + 1, setup, plan, reserve, own))];
  }

  expand(plan: Plan): void {
    for (const lane of this.members) lane.expand(plan);
  }

  storeMail(meanwhile: () => void): void {
    for (const lane of this.members) lane.storeMail();
    meanwhile();
  }

  harvest(): Harvest[] {
    return this.members.map((lane) => lane.harvest());
  }
}
