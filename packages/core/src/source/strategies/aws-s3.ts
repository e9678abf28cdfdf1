import * as Effect from "effect/Effect"
import { LoadError } from "../../errors.ts"
import { literal } from "../../sql/quote.ts"
import type { MakeStrategy } from "./strategy.ts"

export const awsS3: MakeStrategy = Effect.fnUntraced(function* ({ driver, storage, settings }) {
  const { rows } = yield* driver.query(`
    SELECT bool_or(has_schema_privilege(n.oid, 'USAGE') AND has_function_privilege(p.oid, 'EXECUTE')) AS allowed
    FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
    WHERE n.nspname = 'aws_s3' AND p.proname = 'table_import_from_s3'`)
  const { allowed } = rows[0]!
  if (allowed !== "t") {
    const missing =
      allowed === null
        ? `the aws_s3 extension of RDS and Aurora: there, an administrator runs "CREATE EXTENSION aws_s3 CASCADE"`
        : "USAGE on the schemas aws_s3 and aws_commons, and EXECUTE on their functions"
    const message = `The strategy aws_s3 needs ${missing}. The strategy copy needs nothing.`
    return yield* new LoadError({ reason: "Unsupported", message })
  }
  return {
    encoding: "csv",
    mount: (key, table, definitions) =>
      Effect.map(storage.access, ({ region, keys }) => {
        const keyTexts = [keys.accessKeyId, keys.secretAccessKey, keys.sessionToken ?? ""]
        const parts = [
          literal(table),
          "''",
          literal("(FORMAT csv, ENCODING 'UTF8')"),
          `aws_commons.create_s3_uri(${[storage.bucket, key, region].map(literal).join(", ")})`,
          ...(settings.useInstanceRole
            ? []
            : [`aws_commons.create_aws_credentials(${keyTexts.map(literal).join(", ")})`]),
        ]
        return {
          open: `CREATE TABLE ${table} (${definitions}); SELECT aws_s3.table_import_from_s3(${parts.join(", ")})`,
          close: `DROP TABLE ${table}`,
          isRemote: false,
          secrets: keyTexts,
        }
      }),
  }
})
