import { isNotice } from '../../network/network.js';
import { valueKey } from '../../network/value-key.js';
import type { Reserve } from '../limits.js';
import { PairMap } from '../numbering/pair-map.js';
import type { Local } from './local-table.js';
import type { TabledEvent } from './machine-table.js';
import type { StaleClaims } from './stale-claims.js';

/** The events in flight on one channel. On an unordered link, notices come first and messages are sorted. */
export interface Queue {
  /** 0 for the empty queue. */
  readonly id: number;
  readonly events: readonly TabledEvent[];
  heads: readonly Head[] | undefined;
}

/** An event that the channel could hand over next. */
export interface Head {
  readonly event: TabledEvent;
  readonly position: number;
  readonly notice: boolean;
  readonly rest: Queue;
  doubled: Queue | undefined;
}

/** The contents that the channels into one seat have had. They form a trie, so that equal contents are one object. */
export class QueueTable {
  /** By id. */
  readonly all: Queue[] = [{ id: 0, events: [], heads: undefined }];
  private readonly appended = new PairMap();
  private readonly inserted = new PairMap();
  private readonly purged = new PairMap();

  constructor(
    private readonly fifo: boolean,
    private readonly reserve: Reserve,
  ) {}

  push(queue: Queue, event: TabledEvent): Queue {
    if (this.fifo) return this.append(queue, event);
    const known = this.inserted.get(queue.id, event.id);
    if (known >= 0) return this.all[known];
    const later = queue.events.findIndex((other) => rankOf(other) > rankOf(event));
    const longer = this.queueOf(queue.events.toSpliced(later < 0 ? Infinity : later, 0, event));
    this.inserted.set(queue.id, event.id, longer.id);
    return longer;
  }

  headsOf(queue: Queue): readonly Head[] {
    const { events } = queue;
    queue.heads ??= (this.fifo ? events.slice(0, 1) : events).flatMap((event, position) => {
      const notice = isNotice(event.event);
      if (position > 0 && (notice || event === events[position - 1])) return [];
      return [{ event, position, notice, rest: this.queueOf(events.toSpliced(position, 1)), doubled: undefined }];
    });
    return queue.heads;
  }

  duplicate(queue: Queue, head: Head): Queue {
    head.doubled ??= this.queueOf(queue.events.toSpliced(head.position, 0, head.event));
    return head.doubled;
  }

  /** The queue without the messages that are stale at its receiver. */
  purge(queue: Queue, receiver: Local, stale: StaleClaims): Queue {
    const known = this.purged.get(queue.id, receiver.id);
    if (known >= 0) return this.all[known];
    const rest = this.keep(queue, (event) => !stale.drops(receiver, event));
    this.purged.set(queue.id, receiver.id, rest.id);
    return rest;
  }

  keep(queue: Queue, wanted: (event: TabledEvent) => boolean): Queue {
    const events = queue.events.filter(wanted);
    return events.length === queue.events.length ? queue : this.queueOf(events);
  }

  private queueOf(events: readonly TabledEvent[]): Queue {
    return events.reduce((queue, event) => this.append(queue, event), this.all[0]);
  }

  private append(queue: Queue, event: TabledEvent): Queue {
    const known = this.appended.get(queue.id, event.id);
    if (known >= 0) return this.all[known];
    this.reserve(8 * queue.events.length, 'heap');
    const longer = { id: this.all.length, events: [...queue.events, event], heads: undefined };
    this.all.push(longer);
    this.appended.set(queue.id, event.id, longer.id);
    return longer;
  }
}

function rankOf(event: TabledEvent): string {
  event.sortKey ??= isNotice(event.event) ? '' : valueKey(event.event);
  return event.sortKey;
}
