// How what is typed in a search box is compared with names.

const ORDINAL = /([ºª°])\s*/g;

export const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A name and its shorter spellings, so that "6A" and "6ºA" both find "6º A". timetable/names.py does the same.
export const spellings = (name) => plain([name, name.replace(ORDINAL, ""), name.replace(ORDINAL, "$1")].join(" "));
