#!/usr/bin/env python3
"""Makes the sample corpus from three Debian packages. Needs apt-get, dpkg-deb and flac.

Usage: make-sample.py NEW_FOLDER
"""

import gzip
import hashlib
import re
import struct
import subprocess
import sys
import tempfile
import wave
from collections import defaultdict
from pathlib import Path

PACKAGES = ["asterisk-core-sounds-en", "asterisk-core-sounds-en-wav", "pocketsphinx-en-us"]
AUDIO = "usr/share/asterisk/sounds/en_US_f_Allison"
PROMPTS = "usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz"
DICTIONARY = "usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict"

SPEAKER = "allison"
SHARES = {"train": 70, "dev": 12, "test": 18}  # per cent of the words
MAX_BYTES = 9_950_000  # leaves room under 10 MB for this script, the README and the licence

BLOCK = 512  # samples in a FLAC frame
KEPT_BITS = 5  # below the level of a block's quietest stretch

DIGITS = "zero one two three four five six seven eight nine".split()

# Symbols, misspellings, and compounds that the dictionary has only in parts.
SPOKEN = {
    "*": "star",
    "#": "pound",
    "3d": "three d",
    "backtick": "back tick",
    "exclaimation": "exclamation",
    "forevermore": "forever more",
    "fourtieth": "fortieth",
    "ivr": "i v r",
    "lowercase": "lower case",
    "pbx": "p b x",
    "represenatives": "representatives",
    "rerecord": "re record",
    "semicolon": "semi colon",
    "touchtone": "touch tone",
    "umute": "un mute",
    "undelete": "un delete",
    "undeleted": "un deleted",
    "unmute": "un mute",
    "unmuted": "un muted",
    "uppercase": "upper case",
    "xray": "x ray",
}

# A tone follows the speech, or the text leaves open what is said.
UNCERTAIN = {"vm-intro", "spy-h323", "spy-misdn", "spy-nbs", "spy-usbradio"}


def unpack(folder):
    subprocess.run(["apt-get", "download", *PACKAGES], cwd=folder, check=True)
    for package in sorted(folder.glob("*.deb")):
        subprocess.run(["dpkg-deb", "--extract", package, folder], check=True)


def read_dictionary(path):
    """Each word's lines, variants such as 'word(2)' included."""
    entries = defaultdict(list)
    for line in path.read_text().splitlines():
        entries[re.sub(r"\(\d+\)$", "", line.split()[0])].append(line)
    return dict(entries)


def spoken_words(text):
    """Longer numbers can be said in several ways. They stay as digits, so the prompt is dropped."""
    text = re.sub(r"\[.*?\]|\(.*?\)|<.*?>", " ", text.lower())
    words = []
    for token in re.findall(r"[a-z0-9']+|[*#]", text):
        if len(token) == 1 and token.isdigit():
            token = DIGITS[int(token)]
        words += SPOKEN.get(token, token).split()
    return words


def read_prompts(root, dictionary):
    """The words of each usable prompt, by name."""
    prompts = {}
    with gzip.open(root / PROMPTS, "rt") as lines:
        for line in lines:
            name, _, text = line.partition(":")
            words = spoken_words(text)
            if not words or name in UNCERTAIN or not (root / AUDIO / f"{name}.wav").exists():
                continue
            if all(word in dictionary for word in words):
                prompts[name] = words
    return prompts


def split(prompts):
    """Fills the sets in turn with transcripts in the order of their SHA-256 hashes."""
    names_by_text = defaultdict(list)
    for name, words in prompts.items():
        names_by_text[" ".join(words)].append(name)
    total = sum(map(len, prompts.values()))
    owner_of_per_cent = [part for part, share in SHARES.items() for _ in range(share)]
    sets = defaultdict(list)
    placed = 0
    for text in sorted(names_by_text, key=lambda text: hashlib.sha256(text.encode()).digest()):
        sets[owner_of_per_cent[100 * placed // total]] += names_by_text[text]
        placed += len(text.split()) * len(names_by_text[text])
    return sets


def round_low_bits(block):
    """Zeroes the low bits of a loud block, which FLAC then does not store. Pauses stay exact."""
    steps = [abs(b - a) for a, b in zip(block, block[1:])]
    level = min((sum(steps[i : i + 64]) // 64 for i in range(0, len(steps), 32)), default=0)
    unit = 1 << max(0, level.bit_length() - KEPT_BITS)
    return [min(round(sample / unit) * unit, 32768 - unit) for sample in block]


def write_flac(source, target):
    with wave.open(str(source)) as audio:
        rate, count = audio.getframerate(), audio.getnframes()
        samples = struct.unpack(f"<{count}h", audio.readframes(count))
    rounded = [s for i in range(0, count, BLOCK) for s in round_low_bits(samples[i : i + BLOCK])]
    with tempfile.NamedTemporaryFile() as raw:
        raw.write(struct.pack(f"<{count}h", *rounded))
        raw.flush()
        subprocess.run(
            ["flac", "--silent", "--best", f"--blocksize={BLOCK}", "--no-padding", "--no-seektable"]
            + ["--force-raw-format", "--endian=little", "--sign=signed", "--channels=1", "--bps=16"]
            + [f"--sample-rate={rate}", "-o", target, raw.name],
            check=True,
        )
    return count / rate


def write_lines(path, lines):
    path.write_text("".join(f"{line}\n" for line in sorted(lines)))


def write_set(root, folder, prompts):
    folder.mkdir()
    wav_scp, text, utt2spk, seconds = [], [], [], 0
    for name, words in prompts.items():
        stem = name.replace("/", "-").lower()
        utterance, path = f"{SPEAKER}-{stem}", f"audio/{stem}.flac"
        seconds += write_flac(root / AUDIO / f"{name}.wav", folder.parent / path)
        wav_scp.append(f"{utterance} {path}")
        text.append(f"{utterance} {' '.join(words)}")
        utt2spk.append(f"{utterance} {SPEAKER}")
    write_lines(folder / "wav.scp", wav_scp)
    write_lines(folder / "text", text)
    write_lines(folder / "utt2spk", utt2spk)
    words = sum(map(len, prompts.values()))
    print(f"{folder.name}: {len(prompts)} utterances, {words} words, {seconds:.0f} s")


def main(out):
    out.mkdir()
    (out / "audio").mkdir()
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        unpack(root)
        dictionary = read_dictionary(root / DICTIONARY)
        prompts = read_prompts(root, dictionary)
        for part, names in split(prompts).items():
            write_set(root, out / part, {name: prompts[name] for name in names})
    vocabulary = {word for words in prompts.values() for word in words}
    write_lines(out / "lexicon.txt", [line for word in vocabulary for line in dictionary[word]])
    size = sum(path.stat().st_size for path in out.rglob("*") if path.is_file())
    print(f"{len(vocabulary)} words in the lexicon, {size} bytes in all")
    if size > MAX_BYTES:
        sys.exit("The corpus is too large: lower KEPT_BITS.")


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).exists():
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
