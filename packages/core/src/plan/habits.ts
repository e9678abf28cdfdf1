/** A bet that is given up after it fails, for longer each time, counted in files. */
class Bet {
  /** Whether its last try paid. */
  isProven = false
  #skip = 0
  #penalty = 1

  get isOn(): boolean {
    return this.#skip === 0
  }

  lose(): void {
    if (!this.isOn) return
    this.#penalty = Math.min(this.#penalty * 4, 256)
    this.#skip = this.#penalty
  }

  /** After a small try that cost little: for this file only. */
  rest(): void {
    this.#skip ||= 1
  }

  /** For good. */
  abandon(): void {
    this.#skip = Number.POSITIVE_INFINITY
  }

  fileDone(): void {
    if (this.#skip > 0) this.#skip--
    else this.#penalty = 1
  }
}

/** What earlier files have shown of the way that this load is going. It affects speed only. */
export class Habits {
  /** That no key is taken, so that ON CONFLICT can be left out. */
  readonly newKeys = new Bet()
  /** That a COPY into the table says what is wrong with a bad row. */
  readonly copying = new Bet()
  /** That files can be imported side by side without holding each other up. */
  readonly sideBySide = new Bet()
  /** That many rows are stored as they come, so that looking each up first saves more than it costs. */
  readonly sameRows = new Bet()
  expectsRejects = false
  /** How many of the table's rows this process has written or removed. */
  rowsChanged = 0

  fileDone(hadServerRejects: boolean): void {
    this.newKeys.fileDone()
    this.copying.fileDone()
    this.sideBySide.fileDone()
    this.sameRows.fileDone()
    this.expectsRejects = hadServerRejects
  }
}
