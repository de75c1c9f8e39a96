import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Budget, type Limit, limitOf } from '../limits.js';
import type { LaneSetup, Plan } from './board.js';
import type { Copies } from './copies.js';
import { type Harvest, Lane } from './lane.js';
import * as Signal from './signals.js';

export interface WorkerSetup {
  readonly lane: number;
  readonly signals: Int32Array;
  readonly port: MessagePort;
  readonly maxMemory: number | undefined;
}

export interface StartMessage {
  readonly setup: LaneSetup;
  readonly plan: Plan;
  readonly copies: Copies;
}

export type WorkerMessage =
  'ready' | { readonly harvest: Harvest } | { readonly limit: Limit } | { readonly error: unknown };

const { lane: index, signals, port, maxMemory } = workerData as WorkerSetup;
const answer = (message: WorkerMessage, moved: ArrayBuffer[] = []): void => port.postMessage(message, moved);
let lane: Lane;
let plan: Plan;

function obey(command: number): void {
  if (command === Signal.START) {
    const message: StartMessage = receiveMessageOnPort(port)?.message;
    plan = message.plan;
    lane = Lane.joining(index, message.setup, plan, new Budget({ maxMemory }).reserve, message.copies);
  } else if (command === Signal.HARVEST) {
    const harvest = lane.harvest();
    const { chunks, table } = harvest.states;
    const buffers = new Set([...chunks, table, harvest.edges, harvest.spans].map(({ buffer }) => buffer));
    answer({ harvest }, [...buffers] as ArrayBuffer[]);
  } else if (command === Signal.STORE) {
    lane.storeMail();
  } else {
    if (command === Signal.REPLAN) plan = receiveMessageOnPort(port)?.message;
    lane.expand(plan);
  }
}

answer('ready');
for (let turn = 0; ; turn = (turn + 1) | 0) {
  Signal.awaitChange(signals, Signal.TURN, turn);
  try {
    obey(signals[Signal.COMMAND]);
  } catch (error) {
    const limit = limitOf(error);
    answer(limit ? { limit } : { error });
    Atomics.store(signals, Signal.FAILED, 1);
  }
  Atomics.add(signals, Signal.DONE, 1);
  Atomics.notify(signals, Signal.DONE);
}
