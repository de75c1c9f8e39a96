import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { LimitReached } from '../limits.js';
import { integers } from '../numbering/integers.js';
import type { LaneSetup, Plan } from './board.js';
import type { Copies } from './copies.js';
import type { Crew } from './crew.js';
import type { Harvest, Lane } from './lane.js';
import * as Signal from './signals.js';
import type { StartMessage, WorkerMessage, WorkerSetup } from './worker.js';

/** Lane 0 runs in this thread, and each other lane in a worker. A worker loads neither XState nor the protocol. */
export class ThreadCrew implements Crew {
  readonly shared = true;
  private readonly signals = integers(Signal.SIGNAL_CELLS, true);
  private readonly workers: Worker[] = [];
  private readonly ports: MessagePort[] = [];
  private starting: number;
  private own!: Lane;
  private plan: Plan | undefined;

  constructor(
    readonly lanes: number,
    maxMemory: number | undefined,
  ) {
    this.starting = lanes - 1;
    for (let lane = 1; lane < lanes; lane++) {
      const { port1, port2: port } = new MessageChannel();
      const worker = new Worker(new URL('./worker.js', import.meta.url), {
        workerData: { lane, signals: this.signals, port, maxMemory } satisfies WorkerSetup,
        transferList: [port],
        execArgv: [],
        resourceLimits: { maxYoungGenerationSizeMb: 3 },
      });
      // A worker that cannot start is never ready, and the search stays in one thread.
      worker.on('error', () => {});
      this.workers.push(worker);
      this.ports.push(port1);
    }
  }

  /** Every worker has started. */
  get ready(): boolean {
    for (const port of this.starting > 0 ? this.ports : []) if (receiveMessageOnPort(port)) this.starting--;
    return this.starting === 0;
  }

  start(first: Lane, copies: readonly Copies[], setup: LaneSetup, plan: Plan): void {
    this.own = first;
    this.plan = plan;
    for (const [index, port] of this.ports.entries())
      port.postMessage({ setup, plan, copies: copies[index] } satisfies StartMessage);
    this.together(Signal.START, () => {});
  }

  expand(plan: Plan): void {
    const changed = plan !== this.plan;
    this.plan = plan;
    if (changed) for (const port of this.ports) port.postMessage(plan);
    this.together(changed ? Signal.REPLAN : Signal.EXPAND, () => this.own.expand(plan));
  }

  storeMail(meanwhile: () => void): void {
    this.together(Signal.STORE, () => {
      this.own.storeMail();
      meanwhile();
    });
  }

  harvest(): Harvest[] {
    this.together(Signal.HARVEST, () => {});
    return [this.own.harvest(), ...this.ports.map((port) => receiveMessageOnPort(port)?.message.harvest)];
  }

  async dismiss(): Promise<void> {
    for (const port of this.ports) port.close();
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private together(command: number, ownPart: () => void): void {
    const { signals } = this;
    signals[Signal.COMMAND] = command;
    signals[Signal.FAILED] = 0;
    Atomics.store(signals, Signal.DONE, 0);
    Atomics.add(signals, Signal.TURN, 1);
    Atomics.notify(signals, Signal.TURN);
    let failures: WorkerMessage[] = [];
    try {
      ownPart();
    } finally {
      for (let done = 0; done < this.lanes - 1; done = Atomics.load(signals, Signal.DONE))
        Signal.awaitChange(signals, Signal.DONE, done);
      if (signals[Signal.FAILED] === 1)
        failures = this.ports.flatMap((port) => receiveMessageOnPort(port)?.message ?? []);
    }
    for (const failure of failures) {
      if (failure === 'ready' || 'harvest' in failure) continue;
      throw 'limit' in failure ? new LimitReached(failure.limit) : failure.error;
    }
  }
}
