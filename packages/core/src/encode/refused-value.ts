/** Thrown for a value that can't be sent whole; its row is rejected. No `Error`, since a stack is of no use here. */
export class RefusedValue {
  readonly reason: string

  constructor(reason: string) {
    this.reason = reason
  }
}
