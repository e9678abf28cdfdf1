/** A file that can't be read on. The message names the file, the cause and the remedy. */
export class FormatError extends Error {
  override readonly name = "FormatError"
  /** `InvalidOption` is wrong usage. `Header`: the fields don't fit the columns. `Ambiguous`: an option must settle it. */
  readonly reason: "InvalidOption" | "Header" | "Ambiguous" | "Unreadable"

  constructor(reason: FormatError["reason"], message: string, options?: ErrorOptions) {
    super(message, options)
    this.reason = reason
  }
}

/** A file's text for a message: quoted, short, and harmless to a terminal. */
export const shown = (text: string): string =>
  JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text).replace(/\p{Cc}/gu, "?")
