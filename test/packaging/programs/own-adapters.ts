import { createLoader } from "@pgbarge/core"
import * as Minio from "@pgbarge/minio"
import * as Postgres from "@pgbarge/postgres"

const { hostname, port } = new URL(process.env.AWS_ENDPOINT_URL!)

const loader = await createLoader<{ id: number; name: string }>({
  database: Postgres.layer(process.env.DATABASE_URL),
  storage: Minio.layer({
    endPoint: hostname,
    port: Number(port),
    useSSL: false,
    accessKey: process.env.AWS_ACCESS_KEY_ID,
    secretKey: process.env.AWS_SECRET_ACCESS_KEY,
    bucket: process.env.BUCKET!,
  }),
  table: "people",
})
await loader.insert([
  { id: 1, name: "Ada" },
  { id: 2, name: "Émile" },
])
await loader.shutdown()
