import { setImmediate } from "node:timers/promises"
import { DeleteObjectCommand, GetObjectCommand, PutObjectCommand } from "@aws-sdk/client-s3"
import { getSignedUrl } from "@aws-sdk/s3-request-presigner"
import { type Bucket, s3ClientFor } from "../bench.ts"
import { csvChunks } from "../csv.ts"
import type { Row, Workload } from "../workloads.ts"
import { upsertClause, withClient } from "./sql.ts"

const fileRows = 100_000

/**
 * The Go SDK's design, restated; it isn't that SDK, which runs on Relyt only. CSV goes to S3 while the file before it
 * is imported, one at a time, through an external table with DISTINCT ON. It keeps no checkpoint.
 */
export const goDesign = (url: string, bucket: Bucket, rows: ReadonlyArray<Row>, workload: Workload): Promise<void> =>
  withClient(url, async (client) => {
    const s3 = s3ClientFor(bucket)
    const definitions = Object.entries(workload.columns).map(([name, type]) => `${name} ${type}`)
    const importFile = async (object: { Bucket: string; Key: string }): Promise<void> => {
      const program = `curl -sf "${await getSignedUrl(s3, new GetObjectCommand(object))}"`
      await client.query(`
        CREATE FOREIGN TABLE external (${definitions}) SERVER files OPTIONS (program '${program}', format 'csv');
        INSERT INTO target SELECT DISTINCT ON (id) * FROM external ${upsertClause(workload)};
        DROP FOREIGN TABLE external`)
      await s3.send(new DeleteObjectCommand(object))
    }
    let imports = Promise.resolve()
    for (let start = 0; start < rows.length; start += fileRows) {
      const chunks: Array<Buffer> = []
      for (const chunk of csvChunks(rows.slice(start, start + fileRows), Object.keys(workload.columns))) {
        if (chunks.push(chunk) % 4 === 0) await setImmediate()
      }
      const object = { Bucket: bucket.bucket, Key: `go-design/${start}.csv` }
      await s3.send(new PutObjectCommand({ ...object, Body: Buffer.concat(chunks) }))
      imports = imports.then(() => importFile(object))
    }
    await imports
    s3.destroy()
  })
