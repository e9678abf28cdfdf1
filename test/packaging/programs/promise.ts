import { createLoader } from "pgbarge"

const loader = await createLoader<{ id: number; fullName: string }>({
  database: process.env.DATABASE_URL!,
  storage: `s3://${process.env.BUCKET}/staging`,
  table: "people",
  columns: { fullName: "name" },
})
await loader.insert([
  { id: 1, fullName: "Ada" },
  { id: 2, fullName: "Émile" },
])
await loader.shutdown()

// @ts-expect-error The row's type reaches `insert`, so the declarations haven't decayed to `any`.
export const wrongRow = () => loader.insert([{ id: "1" }])
