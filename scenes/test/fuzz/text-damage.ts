// Damage to text that leaves it looking like its format.

const NUMBER = /(?<=[\s[])-?\d[\d.e-]*(?=[\s\]])/g
const ODD_NUMBERS = [
  '0',
  '0',
  '-0',
  '1',
  '-1',
  '2',
  '0.5',
  '7',
  '180',
  '360',
  '1e-45',
  '1e-38',
  '1e-20',
  '1e-7',
  '0.9999999',
  '255',
  '16384',
  '65536',
  '1e7',
  '2147483648',
  '1e19',
  '1e30',
  '3.4e38',
  '-3.4e38',
  '1e39',
  'nan',
]

function replaceOne(random, text, pattern, replacement) {
  const matches = [...text.matchAll(pattern)]
  if (matches.length === 0) return text
  const { index, 0: found } = random.pick(matches)
  return text.slice(0, index) + replacement(found, random.pick(matches)[0]) + text.slice(index + found.length)
}

const oddNumber = (random, text) => replaceOne(random, text, NUMBER, () => random.pick(ODD_NUMBERS))

/** All the numbers of a line, or about half of them. */
function oddLine(random, text) {
  const [number, share] = [random.pick(ODD_NUMBERS), random.pick([1, 2])]
  return replaceOne(random, text, /.*\d.*\n/g, (line) =>
    line.replace(NUMBER, (old) => (random.oneIn(share) ? number : old)),
  )
}

const DAMAGE = [
  oddNumber,
  oddNumber,
  oddNumber,
  oddLine,
  oddLine,
  (random, text) => replaceOne(random, text, /"[^"\n]*"|[a-z_]\w+/gi, (_, other) => other),
  (random, text) => replaceOne(random, text, /\[[^\]]*\]/g, (_, other) => random.pick([other, '[ ]'])),
  (random, text) =>
    replaceOne(random, text, /.+\n/g, (line, other) =>
      random.pick(['', other + line, line.repeat(random.pick([2, 40]))]),
    ),
]

export function damageText(random, intact) {
  return random.list(1, 3, () => random.pick(DAMAGE)).reduce((text, damage) => damage(random, text), intact)
}
