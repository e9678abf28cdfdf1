import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"

/** Runs calls one at a time, in the order in which they were made, which a semaphore doesn't promise. */
export class CallOrder {
  /** Whether the running call is reading a source that may take for ever, or may itself call `flush`. */
  isStreaming = false
  #last: Deferred.Deferred<void> | undefined

  run<A, E>(call: () => Effect.Effect<A, E>, isStreaming = false): Effect.Effect<A, E> {
    return Effect.suspend(() => {
      const before = this.#last
      const done = Deferred.makeUnsafe<void>()
      this.#last = done
      let hasStarted = false
      const wait = before ? Deferred.await(before) : Effect.void
      // A call that is interrupted while it waits passes its place on, and doesn't let the next one overtake.
      const passOn = Effect.suspend(() => {
        if (hasStarted) this.isStreaming = false
        return Deferred.completeWith(done, hasStarted ? Effect.void : wait)
      })
      const start = (): Effect.Effect<A, E> => {
        hasStarted = true
        this.isStreaming = isStreaming
        return call()
      }
      return Effect.ensuring(Effect.flatMap(wait, start), passOn)
    })
  }
}
