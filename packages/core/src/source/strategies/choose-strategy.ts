import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../../errors.ts"
import { copyHeader, copyTrailer } from "../../file/copy-data.ts"
import type { StrategyName } from "../../ports/checkpoint-store.ts"
import type { Dialect } from "../../server/dialect.ts"
import { qualified } from "../../sql/quote.ts"
import { underPrefix } from "../../stage/object-keys.ts"
import { hideSecrets } from "../external-source.ts"
import { awsS3 } from "./aws-s3.ts"
import { fileFdw } from "./file-fdw.ts"
import { relyt } from "./relyt.ts"
import type { ExternalStrategy, MakeStrategy, StrategyContext } from "./strategy.ts"

const external: Record<Exclude<StrategyName, "copy">, MakeStrategy> = { file_fdw: fileFdw, aws_s3: awsS3, relyt }

const unsupported = (message: string): LoadError => new LoadError({ reason: "Unsupported", message })

export const strategyName = (
  wanted: StrategyName | "auto",
  dialect: Dialect,
  isStaged: boolean,
): Effect.Effect<StrategyName, LoadError> => {
  const [native] = dialect.strategies
  const name = wanted === "auto" ? native! : wanted
  if (!dialect.strategies.includes(name)) {
    return Effect.fail(
      unsupported(`The strategy ${name} can't run here: this server is ${dialect.title}. Use the strategy ${native}.`),
    )
  }
  // Without a bucket, a server's own strategy sends the rows from the client.
  if (name === native || isStaged) return Effect.succeed(name)
  const message = `The strategy ${name} needs a bucket: give the storage option (--storage), or set up relyt_sys.LOADER_CONFIG().`
  return Effect.fail(unsupported(`${message} The strategy ${native} needs none.`))
}

/** One row of one text field. */
const probeData = {
  csv: [Buffer.from('"1"\n')],
  pgcopy: [copyHeader, Buffer.from([0, 1, 0, 0, 0, 1, 0x31]), copyTrailer],
}

/** Has the server read a small object. A fault of the set-up then shows at the start, and later ones can be retried. */
const probe = Effect.fnUntraced(function* (name: StrategyName, strategy: ExternalStrategy, context: StrategyContext) {
  const { driver, storage } = context
  const id = crypto.randomUUID().replaceAll("-", "")
  const key = underPrefix(storage.prefix, `pgbarge-probe-${id}.${strategy.encoding}`)
  const table = qualified(context.scratchSchema, `pgbarge_${id}`)
  const mount = yield* strategy.mount(key, table, "c0 text")
  yield* storage.put(key, probeData[strategy.encoding])
  const read = driver.transaction(
    Effect.fnUntraced(function* (transaction) {
      yield* transaction.query(mount.open)
      const { count } = yield* transaction.query(`SELECT c0 FROM ${table}`)
      yield* transaction.query(mount.close)
      return count
    }),
  )
  const refuse = (cause: string): LoadError => {
    const hint = name === "file_fdw" ? ", and has curl or the fetchCommand (--fetch-command)" : ""
    const other = name === "relyt" ? "" : " The strategy copy would work without that."
    return unsupported(
      `The server couldn't read from bucket ${storage.bucket} by the strategy ${name}: ${cause}. Check that it reaches the store${hint}.${other}`,
    )
  }
  const count = yield* read.pipe(
    Effect.mapError((raw): Fault => {
      const error = hideSecrets(raw, mount.secrets)
      if (name === "relyt" && error.code === "42601") {
        return unsupported(
          `The strategy relyt can't run here: the server refused CREATE EXTERNAL TABLE (${error.message}), so it likely isn't Relyt. Use the strategy copy.`,
        )
      }
      return error.isRetryable ? error : refuse(`${error.message}${error.detail ? ` (${error.detail})` : ""}`)
    }),
    Effect.ensuring(Effect.ignore(storage.delete([key]))),
  )
  if (count !== 1) return yield* refuse(`it found ${count} rows in an object of one`)
})

/** `undefined` is `copy`, under which the server never sees the bucket. */
export const prepareStrategy = (
  name: StrategyName,
  context: StrategyContext,
): Effect.Effect<ExternalStrategy | undefined, Fault> =>
  name === "copy"
    ? Effect.succeed(undefined)
    : Effect.tap(external[name](context), (strategy) => probe(name, strategy, context))
