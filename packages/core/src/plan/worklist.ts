import type { Pass } from "./pass.ts"

interface Piece extends Pass {
  /** Pieces with the same origin may be joined again. */
  readonly origin: object
}

const smallestWindow = 32
/** Halving fewer rows than this takes more statements than trying each. */
const tryEachBelow = 5

/** The passes of a file that are still to run. A pass that fails is cut into pieces, until the bad rows stand alone. */
export class Worklist {
  /** The next piece is the last. */
  #todo: Array<Piece>
  #done: Array<Piece> = []
  /** The most rows to try at once. It follows the distance between bad rows, so that little work is thrown away. */
  #window = Number.POSITIVE_INFINITY
  #settledRows = 0
  #badRows = 0

  constructor(passes: ReadonlyArray<Pass>) {
    this.#todo = passes.map((pass) => ({ ...pass, origin: pass })).reverse()
  }

  get length(): number {
    return this.#todo.length
  }

  /** The pass to run now. It stays current until one of the methods below settles it. */
  current(mostRows: number): Pass | undefined {
    const most = Math.min(mostRows, this.#window)
    if ((this.#todo.at(-1)?.rows.length ?? 0) > most) this.#cut([most])
    return this.#todo.at(-1)
  }

  succeed(): void {
    const piece = this.#todo.pop()!
    this.#done.push(piece)
    this.#settledRows += piece.rows.length
    if (piece.rows.length >= this.#window) this.#window *= 2
  }

  /** Drops the current pass, which is one bad row. */
  reject(): void {
    this.#todo.pop()
    this.#window = Math.max(smallestWindow, Math.ceil((2 * this.#settledRows) / ++this.#badRows))
  }

  /** Cuts the current pass around its row `suspect`, or else in halves. */
  narrow(suspect: number | undefined): void {
    const { length } = this.#todo.at(-1)!.rows
    if (suspect !== undefined && suspect < length) this.#cut([suspect, suspect + 1])
    else this.#cut(length < tryEachBelow ? [1, 2, 3] : [length >> 1])
  }

  /** Makes the current pass's first rows a pass of their own. */
  cutAt(rows: number): void {
    this.#cut([rows])
  }

  /** Cuts the current pass in halves for good: the server found one key twice in it. */
  separate(): void {
    const piece = this.#todo.pop()!
    const middle = piece.rows.length >> 1
    for (const rows of [piece.rows.subarray(middle), piece.rows.subarray(0, middle)]) {
      this.#todo.push({ ...piece, rows, origin: {} })
    }
  }

  /** Drops the rows that fail `test` from what is left to run. */
  keep(test: (row: number) => boolean): void {
    this.#todo = this.#todo
      .map((piece) => ({ ...piece, rows: piece.rows.filter(test) }))
      .filter((piece) => piece.rows.length > 0)
  }

  /** After a rollback, what had succeeded must run again. It goes back in as few pieces as it can. */
  rewind(): void {
    while (this.#done.length > 0) {
      const { origin } = this.#done.at(-1)!
      const pieces = this.#done.splice(this.#done.findLastIndex((piece) => piece.origin !== origin) + 1)
      const rows = new Uint32Array(pieces.reduce((sum, piece) => sum + piece.rows.length, 0))
      let at = 0
      for (const piece of pieces) {
        rows.set(piece.rows, at)
        at += piece.rows.length
      }
      this.#todo.push({ ...pieces[0]!, rows })
    }
    this.#window = Number.POSITIVE_INFINITY
    this.#settledRows = 0
    this.#badRows = 0
  }

  #cut(places: ReadonlyArray<number>): void {
    const piece = this.#todo.pop()!
    const bounds = [0, ...places, piece.rows.length]
    for (let index = bounds.length - 1; index > 0; index--) {
      const rows = piece.rows.subarray(bounds[index - 1], bounds[index])
      if (rows.length > 0) this.#todo.push({ ...piece, rows })
    }
  }
}
