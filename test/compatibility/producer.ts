// node producer.ts LIBRARY OPTIONS offset|cursor
// Loads the ids from 1 to 100, from where the load stands. Each 30th is no number.
const [library, options, goesOnBy] = process.argv.slice(2)
const { createLoader } = await import(library)
const loader = await createLoader(JSON.parse(options))
const rowOf = (id) => ({ id: id % 30 === 0 ? `x${id}` : id, name: `é ${id}`, at: new Date(id * 86_400_000) })
for (let done = goesOnBy === "offset" ? loader.offset : (loader.cursor?.done ?? 0); done < 100; done += 5) {
  const rows = [1, 2, 3, 4, 5].map((n) => rowOf(done + n))
  await loader.insert(rows, goesOnBy === "cursor" ? { cursor: { done: done + 5 } } : undefined)
}
console.log(JSON.stringify(await loader.shutdown()))
