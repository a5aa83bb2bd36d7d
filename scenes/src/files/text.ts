/** Text as editors save it. Parsers work on bytes, because a scene can outgrow the longest string. */
import { isUtf8 } from 'node:buffer'

const PIECE_BYTES = 2 ** 20
const WESTERN = new TextDecoder('windows-1252')
const OTHER_CODE_PAGES = ['windows-1250', 'windows-1251', 'macintosh', 'shift_jis', 'gbk', 'big5', 'euc-kr']

/** Drops a byte-order mark and turns UTF-16 into UTF-8, so that every ASCII character is one byte. */
export function asciiCompatible(bytes: Buffer): Buffer {
  const [a, b, c] = bytes
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3)
  // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII in every format here.
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return toUtf8(bytes, 'utf-16le')
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return toUtf8(bytes, 'utf-16be')
  return bytes
}

/** In pieces, as the whole may not fit in a string. */
function toUtf8(bytes: Buffer, encoding: string): Buffer {
  const decoder = new TextDecoder(encoding)
  const pieces: Buffer[] = []
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const end = at + PIECE_BYTES
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(at, end), { stream: end < bytes.length })))
  }
  return Buffer.concat(pieces)
}

/** UTF-8 where it is valid, else Windows-1252, which loses no bytes. */
export function decodeText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : WESTERN.decode(bytes)
}

/** What `text` says if `decodeText` took the wrong code page for it. */
export function otherReadings(text: string): string[] {
  const western = WESTERN.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte))
  const codes = Array.from(text, (character) => western.indexOf(character))
  if (codes.includes(-1) || codes.every((code) => code < 0x80)) return []
  return OTHER_CODE_PAGES.map((page) => new TextDecoder(page).decode(Uint8Array.from(codes)))
}
