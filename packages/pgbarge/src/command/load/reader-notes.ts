import { type Input, openReader, type Reader, type ReadOptions } from "@pgbarge/formats"
import { count } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"

/** Tells what the readers find, as one input after another is read. */
export class ReaderNotes {
  #described = ""

  open(input: Input, options: ReadOptions): Promise<Reader> {
    return openReader(input, { ...options, onDetect: (note) => tell(`${input.name}: ${note}`) })
  }

  /** A file that is written like the one before it gets no line. */
  begin(input: Input, reader: Reader): void {
    const detected = reader.detected.join(", ")
    if (detected !== this.#described) tell(`${input.name}: ${detected}`)
    this.#described = detected
  }

  end(input: Input, reader: Reader): void {
    if (reader.blankRows > 0) tell(`${input.name}: dropped ${count(reader.blankRows, "blank row")} (see --exact)`)
    for (const cleanUp of reader.cleanUps ?? []) tell(`${input.name}: ${cleanUp}`)
  }
}
