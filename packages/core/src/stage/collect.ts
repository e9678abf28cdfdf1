import * as Effect from "effect/Effect"
import type { Stream } from "effect/Stream"

/** The Stream module is slow to import, and a load with no bucket never needs it. */
export const collect = <A, E>(stream: Stream<A, E>): Effect.Effect<Array<A>, E> =>
  Effect.flatMap(
    Effect.promise(() => import("effect/Stream")),
    ({ runCollect }) => runCollect(stream),
  )
