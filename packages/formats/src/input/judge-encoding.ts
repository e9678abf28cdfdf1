// These are tested on bytes read as Latin-1. Two-byte sequences past U+017F count only in pairs, since Windows-1252
// makes single ones by chance: the end of „Fuß“ is valid UTF-8.
const surelyUtf8 =
  /[\xc2-\xc5][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|(?:[\xc2-\xdf][\x80-\xbf]){2}/
// Bytes that Windows-1252 lacks, or runs of accents and symbols, as Cyrillic, Greek or Korean would give.
const notWestern = /[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}/

/** Weighs a text's bytes, in whatever chunks they come. */
export class EncodingJudge {
  readonly #utf8 = new TextDecoder("utf-8", { fatal: true })
  #tail = ""
  #isValid = true
  #isWestern = true
  /** Once true, the text is UTF-8, and a record with invalid bytes is unreadable. */
  hasUtf8 = false

  add(chunk: Buffer): void {
    const text = this.#tail + chunk.toString("latin1")
    this.#tail = text.slice(-4)
    this.hasUtf8 ||= surelyUtf8.test(text)
    if (this.hasUtf8) return
    this.#isWestern &&= !notWestern.test(text)
    if (this.#isValid) this.#validate(chunk)
  }

  /** Says that the text ends here, so that an unfinished sequence counts as invalid. */
  end(): void {
    if (this.#isValid) this.#validate(Buffer.from("\n"))
  }

  #validate(chunk: Buffer): void {
    try {
      this.#utf8.decode(chunk, { stream: true })
    } catch {
      this.#isValid = false
    }
  }

  get verdict(): "utf-8" | "windows-1252" | "unknown" {
    if (this.hasUtf8 || this.#isValid) return "utf-8"
    return this.#isWestern ? "windows-1252" : "unknown"
  }
}
