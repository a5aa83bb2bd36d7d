import { test } from 'uvu'
import { assertSound } from '../../../protocol/test/fuzz/fuzzer.ts'

const target = (name) => new URL(name, import.meta.url)

test('ray groups', () => assertSound(target('ray-groups.ts'), 4000, ['traced', 'malformed']))
test('pbrt text', () => assertSound(target('pbrt-text.ts'), 300, ['rendered', 'refused']))
test('extreme scenes', () => assertSound(target('extreme-scenes.ts'), 150, ['rendered']))
test('PLY files', () => assertSound(target('ply-files.ts'), 400, ['rendered', 'refused']))
test('images', () => assertSound(target('images.ts'), 400, ['rendered', 'refused']))

test.run()
