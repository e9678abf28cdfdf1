import { LoadError, Storage } from "@pgbarge/core"
import { dialects, install, installSql, type LoaderConfig, storeBucket } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import { parseBucketUrl, s3Storage } from "../compose/storage.ts"
import { UsageError } from "./failure.ts"
import { print, printJson, tell } from "./output/terminal.ts"
import { type Session, withSession } from "./session.ts"
import type { ConnectionFlags } from "./usage/flags.ts"

export interface InitFlags extends ConnectionFlags {
  readonly print?: boolean
  readonly dialect?: keyof typeof dialects
  readonly grantTo?: ReadonlyArray<string>
  readonly storage?: string
}

type Bucket = Pick<LoaderConfig, "endpoint" | "region" | "bucket" | "prefix" | "keys">

/** As the AWS SDK's chain reaches it, never by the keys that are stored now: they may be the ones to replace. */
const checkedBucket = async (session: Session, url: string): Promise<Bucket> => {
  const reach = Effect.gen(function* () {
    const { bucket, prefix, check, access } = yield* Storage
    yield* check
    return { bucket, prefix, ...(yield* access) }
  })
  const bucket = await session.ask(Effect.provide(reach, s3Storage(parseBucketUrl(url))))
  if (!bucket.keys.sessionToken) return bucket
  tell("These S3 keys are temporary, so they aren't stored: each loader will need keys of its own.")
  return { ...bucket, keys: undefined }
}

const ownFunction = new LoadError({
  reason: "Unsupported",
  message:
    "relyt_sys.LOADER_CONFIG() wasn't made by pgbarge, so --storage can't change what it returns. Edit or drop that function, or leave --storage out.",
})

const printScript = (flags: InitFlags): void => {
  if (flags.storage !== undefined) {
    throw new UsageError("--print takes no --storage, as its SQL holds no key. Fill in the INSERT at the script's end.")
  }
  const sql = installSql(dialects[flags.dialect ?? "postgres"], flags)
  if (flags.json) printJson({ sql })
  else print(sql.trimEnd())
}

const installNow = async (session: Session, flags: InitFlags): Promise<void> => {
  const bucket = flags.storage === undefined ? undefined : await checkedBucket(session, flags.storage)
  const installing = session.driver.transaction((sql) =>
    Effect.gen(function* () {
      yield* install(sql, flags)
      if (bucket && !(yield* storeBucket(sql, bucket))) return yield* ownFunction
    }),
  )
  await session.ask(installing).catch((error: LoadError) => {
    if ((error.cause as { code?: string } | undefined)?.code !== "42501") throw error
    throw new Error(`${error.message}. Have an administrator run the SQL of "pgbarge init --print --grant-to ROLE".`)
  })
  const { checkpointSchema = "relyt_sys", grantTo = [], storage = null } = flags
  if (flags.json) return printJson({ checkpointSchema, grantedTo: grantTo, storage })
  print(`The checkpoint tables in schema ${checkpointSchema} and relyt_sys.LOADER_CONFIG() are installed.`)
  if (grantTo.length > 0) print(`Granted their use to ${grantTo.join(", ")}.`)
  if (storage) print(`Loads are now staged in ${storage} by default.`)
}

export const init = async (flags: InitFlags): Promise<number> => {
  if (flags.print) printScript(flags)
  else if (flags.dialect) throw new UsageError("--dialect goes with --print. Otherwise the server's own is used.")
  else await withSession(flags, (session) => installNow(session, flags))
  return 0
}
