import type { Staging } from './staging.js';

/** Keeps the latest results that were worked out from staged data, each for as long as its revision is current. */
export class RevisionCache {
  private readonly results = new Map<string, Promise<object>>();

  constructor(private readonly mostKept: number) {}

  /** Those who ask meanwhile share the work. A failure is not kept, nor a result that was cut short. */
  async of<Result extends object>(
    staging: Staging,
    question: unknown[],
    work: () => Promise<Result>,
  ): Promise<Result> {
    const key = JSON.stringify([staging.connection.db.name, staging.meta.get('revision'), question]);
    const pending = (this.results.get(key) as Promise<Result> | undefined) ?? work();
    this.results.delete(key);
    this.results.set(key, pending);
    for (const oldest of [...this.results.keys()].slice(0, -this.mostKept)) this.results.delete(oldest);
    try {
      const result = await pending;
      if ('cutShort' in result && result.cutShort === true) this.results.delete(key);
      return result;
    } catch (error) {
      this.results.delete(key);
      throw error;
    }
  }
}
