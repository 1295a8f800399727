/** A supervisor's own reckoning of its lease, which runs out even when the database cannot say so. */
export class Lease {
  isLost = false;
  private renewedAt = Date.now();
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly lengthMs: number,
    private readonly onLoss: () => void,
  ) {
    this.timer = setTimeout(() => this.lose(), lengthMs);
  }

  get isDue(): boolean {
    return Date.now() - this.renewedAt > this.lengthMs / 4;
  }

  renewed(): void {
    this.renewedAt = Date.now();
    if (!this.isLost) this.timer.refresh();
  }

  lose(): void {
    this.isLost = true;
    this.release();
    this.onLoss();
  }

  release(): void {
    clearTimeout(this.timer);
  }
}
