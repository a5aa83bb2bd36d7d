import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertSamePicture, newFolder, OUTPUTS, run, saved, start } from './support/command.ts'
import { Farm } from './support/farm.ts'

const SIDE = 300

/** A rippled sheet of 180,000 triangles, which takes about 13 MB. */
function writeSheet(eye) {
  const points = []
  const indices = []
  for (let at = 0; at < (SIDE + 1) ** 2; at++) {
    const [x, z] = [at % (SIDE + 1), Math.floor(at / (SIDE + 1))]
    points.push(x, (x * z) % 3, z)
    if (x < SIDE && z < SIDE) indices.push(at, at + SIDE + 1, at + 1, at + 1, at + SIDE + 1, at + SIDE + 2)
  }
  const path = join(newFolder(), 'sheet.pbrt')
  writeFileSync(
    path,
    `LookAt ${eye}  150 0 150  0 1 0
Camera "perspective" "float fov" 50
Film "image" "integer xresolution" 40 "integer yresolution" 30
Sampler "sobol" "integer pixelsamples" 4
WorldBegin
LightSource "distant" "point from" [2 1 1] "point to" [0 0 0]
Shape "trianglemesh" "point P" [${points.join(' ')}] "integer indices" [${indices.join(' ')}]
WorldEnd`,
  )
  return path
}

const SHEET = writeSheet('150 200 -50')
/** Proxies would take most of these tests' time to build. */
const PORTALS = ['--routing', 'portals']
const render = (...options) => ['render', SHEET, ...OUTPUTS, ...PORTALS, '--threads', '1', ...options]
const whole = await saved(start(render()))
/** Room for two thirds of the sheet and its garbage, beside the 20 MB that a thread and the queues take. */
const GRANT = ['--memory', '38MB']

test('render refuses a fleet that is too small with a figure that is enough', async () => {
  const { status, stderr } = await run(render('--nodes', '2', '--memory', '21MB'))
  assert.is(status, 2)
  const [, needed] = /needs (\d+MB) .* each of 2 volunteers.* 21MB: \d+MB more in all/.exec(stderr)
  const cut = await saved(start(render('--nodes', '2', '--memory', needed)))
  assert.equal([whole.report.cells, cut.report.cells], [1, 2])
  assertSamePicture(cut, whole)
})

test('a waiting job is cut again, into the fewest cells, when more volunteers come', async () => {
  await using farm = await Farm.open()
  farm.startDaemon('a', ...GRANT)
  await farm.untilIdle(1)
  const submit = farm.submitScene(SHEET, ...PORTALS)
  await farm.untilJob((job) => job.cause === 'memory')
  for (const name of ['b', 'c']) farm.startDaemon(name, ...GRANT)
  const cut = await saved(submit)
  assert.is(cut.report.cells, 2)
  assertSamePicture(cut, whole)
})

test('a job that loses its large volunteer is cut again for small ones, and keeps its tiles', async () => {
  const long = ['--spp', '2000']
  await using farm = await Farm.open()
  const large = farm.startDaemon('large')
  await farm.untilIdle(1)
  const submit = farm.submitScene(SHEET, ...PORTALS, ...long)
  await farm.untilJob((job) => job.progress > 0.2)
  await large.stop()
  for (const name of ['a', 'b']) farm.startDaemon(name, ...GRANT)

  const cut = await saved(submit)
  assert.is(cut.report.cells, 2)
  assert.ok(cut.report.nodes.length === 3 && cut.report.nodes.every((node) => node.rays > 0))
  assertSamePicture(cut, await saved(start(render(...long))))
})

test('the same scene is not imported again, and another camera cuts and downloads nothing', async () => {
  await using farm = await Farm.open()
  const data = newFolder()
  farm.startDaemon('a', '--data', data)
  const filesOf = (folder) => readdirSync(folder).filter((name) => name.length === 64)
  // A file that is stored again is a new one. Its time says nothing, as the cache marks each use with it.
  const stamps = (folder) => filesOf(folder).map((name) => `${name} ${statSync(join(folder, name)).ino}`)
  const submit = (scene) => saved(farm.submitScene(scene, '--cells', '2', ...PORTALS))
  assertSamePicture(await submit(SHEET), whole)
  const [answers, blobs] = [join(farm.data, 'prepared'), join(data, 'blobs')]
  const before = { answers: stamps(answers), blobs: stamps(blobs) }

  // An import would now fail.
  for (const name of filesOf(join(farm.data, 'uploads'))) writeFileSync(join(farm.data, 'uploads', name), '?')
  assertSamePicture(await submit(SHEET), whole)
  assert.not((await submit(writeSheet('100 150 -80'))).image.equals(whole.image))
  // The one new answer is the new import's.
  assert.is(stamps(answers).filter((stamp) => !before.answers.includes(stamp)).length, 1)
  assert.equal(stamps(blobs), before.blobs)

  const cells = join(farm.data, 'cells')
  rmSync(join(cells, filesOf(cells)[0]))
  await submit(writeSheet('100 150 -80'))
  assert.equal(filesOf(cells), filesOf(blobs))
})

test.run()
