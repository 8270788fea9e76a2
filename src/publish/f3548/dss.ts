import { type Caller, readReply } from '../service.js';
import { type Change, changeSchema, lookupSchema, type Reference, type Volume4D } from './messages.js';
import type { Target } from './settings.js';

export const DSS_NAME = 'the DSS';

/** The constraint references at a Discovery and Synchronization Service. Failures are `ServiceError`s. */
export class Dss {
  constructor(
    private readonly call: Caller,
    private readonly target: Target,
  ) {}

  async get(id: string, signal?: AbortSignal): Promise<Reference | undefined> {
    const reply = await this.call({ method: 'GET', url: this.url(id), signal });
    return reply.status === 404 ? undefined : readReply(DSS_NAME, reply, lookupSchema).constraint_reference;
  }

  /** Without an OVN it creates, and with one it updates. */
  async put(
    { id, ovn }: { id: string; ovn?: string },
    extents: Volume4D[],
    signal?: AbortSignal,
  ): Promise<Change> {
    const body = { extents, uss_base_url: this.target.ussUrl };
    return readReply(
      DSS_NAME,
      await this.call({ method: 'PUT', url: this.url(id, ovn), body, signal }),
      changeSchema,
    );
  }

  /** `undefined` if it was already gone. */
  async delete({ id, ovn }: Reference, signal?: AbortSignal): Promise<Change | undefined> {
    const reply = await this.call({ method: 'DELETE', url: this.url(id, ovn), signal });
    return reply.status === 404 ? undefined : readReply(DSS_NAME, reply, changeSchema);
  }

  private url(id: string, ovn?: string): string {
    const path = (ovn === undefined ? [id] : [id, ovn]).map(encodeURIComponent).join('/');
    return `${this.target.dssUrl}/dss/v1/constraint_references/${path}`;
  }
}
