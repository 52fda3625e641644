// The form in which text is compared, as in the server's core/folding.py.

const IGNORED = /[\u0300-\u0344\u00ad\u200b-\u200f\u2060\ufeff]/g;
const PLAIN_FORMS = Object.entries({
  "'": /[\u2018-\u201b\u2032\u02b9\u02bb\u02bc]/g,
  '"': /[\u201c-\u201f\u00ab\u00bb]/g,
  "-": /[\u2010-\u2015\u2212]/g,
  ae: /æ/g, d: /[đð]/g, h: /ħ/g, i: /ı/g, l: /ł/g, o: /ø/g, oe: /œ/g, ss: /ß/g, th: /þ/g, σ: /ς/g,
  " ": /\s+/g,
});

/** Fold text for comparison, so that `PEÑA` is the same as `pena`. */
export function foldText(text) {
  const letters = text.replaceAll("\u00b4", "'").normalize("NFKD").replace(IGNORED, "").toLowerCase();
  return PLAIN_FORMS.reduce((folded, [plain, forms]) => folded.replace(forms, plain), letters).trim();
}
