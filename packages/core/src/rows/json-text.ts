/**
 * JSON that is sent as written, alone or inside an object or array. It keeps numbers that a double can't hold:
 * `new JsonText("0.10000000000000000001")` is exact in numeric and jsonb columns.
 */
export class JsonText {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }
}
