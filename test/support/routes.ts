import * as pg from "@pgbarge/pg"
import * as postgres from "@pgbarge/postgres"
import * as s3 from "@pgbarge/s3"
import { awsS3StandIn } from "./stand-ins/aws-s3.ts"
import { relytStandIn } from "./stand-ins/relyt.ts"

/** Loader options for each way that rows can take to that database, by name. */
export const routesTo = async (db, bucket) => {
  await db.query(awsS3StandIn(bucket))
  const storage = s3.layer(bucket.settings)
  const routes = {}
  for (const [name, driver] of Object.entries({ pg, "postgres.js": postgres })) {
    const database = driver.layer(db.url)
    routes[`unstaged copy on ${name}`] = { database, storage: "none" }
    for (const strategy of ["copy", "file_fdw", "aws_s3"])
      routes[`${strategy} on ${name}`] = { database, storage, strategy }
    routes[`relyt on ${name}`] = { database: relytStandIn(database, bucket).layer, storage }
  }
  return routes
}
