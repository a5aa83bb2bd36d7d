import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertClose, assertRefused, importText } from './scene-folder.ts'

const withOptions = (options) => importText(`${options}\nWorldBegin LightSource "point" WorldEnd`)

test("the defaults are pbrt-v3's", async () => {
  const { camera, film, warnings } = await withOptions('')
  const toWorld = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
  assert.equal(camera, {
    projection: 'perspective',
    toWorld,
    fovDegrees: 90,
    lensRadius: 0,
    focalDistance: 1e6,
  })
  const filter = { kind: 'box', radiusX: 0.5, radiusY: 0.5 }
  assert.equal(film, { width: 1280, height: 720, samplesPerPixel: 16, maxDepth: 5, scale: 1, filter })
  assert.equal(warnings, [])
})

test('the camera takes the inverse of the transform at its directive', async () => {
  const { camera } = await withOptions(
    'Scale -1 1 1 LookAt 5 0 1  0 0 1  0 0 2 Camera "perspective" Translate 9 9 9',
  )
  assertClose(camera.toWorld, [0, 0, -1, 5, 1, 0, 0, 0, 0, 1, 0, 1])
})

test('the lens and the screen are read', async () => {
  const cameraOf = async (text) => (await withOptions(`Camera ${text}`)).camera
  const lens = await cameraOf(
    '"perspective" "float halffov" 20 "float lensradius" 0.5 "float focaldistance" 8',
  )
  assert.equal([lens.fovDegrees, lens.lensRadius, lens.focalDistance], [40, 0.5, 8])
  assert.equal((await cameraOf('"perspective" "float frameaspectratio" 2')).screenWindow, [-2, 2, -1, 1])
  assert.equal((await cameraOf('"perspective" "float frameaspectratio" 0.25')).screenWindow, [-1, 1, -4, 4])
  const flat = await cameraOf('"orthographic" "float frameaspectratio" 2 "float screenwindow" [ -3 4 -5 6 ]')
  assert.equal([flat.projection, flat.screenWindow], ['orthographic', [-3, 4, -5, 6]])
})

test("the film is read, and pbrt's own tuning passes quietly", async () => {
  const { film, warnings } = await withOptions(`
    Film "image" "float cropwindow" [ 0.75 0.25 -1 0.5 ] "float scale" 3 "string filename" "out.exr"
    Sampler "stratified" "integer xsamples" 3 "bool jitter" "false"
    Integrator "path" "integer maxdepth" 12 "float rrthreshold" 0.5
    Accelerator "kdtree" "integer maxprims" 2`)
  assert.equal(
    [film.crop, film.scale, film.samplesPerPixel, film.maxDepth],
    [[0.25, 0.75, 0, 0.5], 3, 12, 12],
  )
  assert.equal(warnings, [])
})

test('each pixel filter has its own defaults', async () => {
  const filterOf = async (text) => (await withOptions(`PixelFilter ${text}`)).film.filter
  assert.equal(await filterOf('"triangle" "float xwidth" 1'), { kind: 'triangle', radiusX: 1, radiusY: 2 })
  assert.equal(await filterOf('"gaussian"'), { kind: 'gaussian', radiusX: 2, radiusY: 2, alpha: 2 })
  assert.equal(await filterOf('"mitchell" "float B" 1'), {
    kind: 'mitchell',
    radiusX: 2,
    radiusY: 2,
    b: 1,
    c: 1 / 3,
  })
  assert.equal(await filterOf('"sinc"'), { kind: 'sinc', radiusX: 4, radiusY: 4, tau: 3 })
})

test('what is not supported gets one warning each', async () => {
  const { film, warnings } = await withOptions(`Camera "realistic" "string lensfile" "lens.dat"
    Film "image" "float maxsampleluminance" 10
    Integrator "sppm" "integer maxdepth" 9 "float radius" 2`)
  assert.is(film.maxDepth, 9)
  assert.equal(warnings, [
    'scene.pbrt:1: Camera "realistic" is not supported; using a perspective camera',
    'scene.pbrt:2: "maxsampleluminance" is not supported; bright samples are kept as they are',
    'scene.pbrt:3: Integrator "sppm" is not supported; using "path" with the same "maxdepth"',
  ])
})

test('impossible settings are refused', async () => {
  const cases = [
    ['Film "image"\n "integer xresolution" 0', /^scene.pbrt:2:2: "xresolution" is 0; it must be at least 1$/],
    ['Film "image" "float cropwindow" [ 0.5 0.5 0 1 ]', /at least one pixel wide and high/],
    ['Sampler "sobol" "integer pixelsamples" -4', /"pixelsamples" is -4/],
    ['Camera "perspective" "float fov" 180', /"fov" is 180; it must be above 0 and below 180/],
    ['Camera "fisheye"', /"fisheye" is unknown; it must be perspective or orthographic/],
    ['PixelFilter "lanczos"', /it must be box, triangle, gaussian, mitchell or sinc/],
    ['Scale 0 1 1 Camera "perspective"', /camera's transform has no inverse/],
    ['LookAt 0 0 0  0 1 0  0 2 0', /up vector/],
  ]
  for (const [options, message] of cases) await assertRefused(() => withOptions(options), message)
})

test.run()
