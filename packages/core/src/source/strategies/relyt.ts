import * as Effect from "effect/Effect"
import { StorageError } from "../../errors.ts"
import { literal } from "../../sql/quote.ts"
import type { MakeStrategy } from "./strategy.ts"

const invalid = (message: string): Effect.Effect<never, StorageError> =>
  Effect.fail(new StorageError({ reason: "Invalid", message }))

export const relyt: MakeStrategy = ({ storage }) =>
  Effect.succeed({
    encoding: "csv",
    mount: (key, table, definitions) =>
      Effect.flatMap(storage.access, ({ endpoint, region, keys }) => {
        if (keys.sessionToken) {
          return invalid("Relyt's LOCATION has no place for a session token. Use a long-lived access key.")
        }
        const parts = [
          `s3://${endpoint.replace(/^https?:\/\/|\/+$/g, "")}/${storage.bucket}/${key}`,
          `accessid=${keys.accessKeyId}`,
          `secret=${keys.secretAccessKey}`,
          `region=${region}`,
          "version=2",
        ]
        if (parts.some((part) => /\s/.test(part))) {
          return invalid("Relyt's LOCATION can't hold white space. Take it out of the prefix, the region and the keys.")
        }
        return Effect.succeed({
          open: `CREATE EXTERNAL TABLE ${table} (${definitions}) LOCATION (${literal(parts.join(" "))}) FORMAT 'CSV'`,
          close: `DROP FOREIGN TABLE IF EXISTS ${table}`,
          isRemote: true,
          secrets: [keys.accessKeyId, keys.secretAccessKey],
        })
      }),
  })
