"""The protocols that other translation tools already speak."""

from mmtm.server.adapters import apertium, libretranslate, opuscat, tmserver
from mmtm.server.protocol import Protocol

# APy comes first: it takes those requests to /translate that are its own, and leaves the rest.
ADAPTERS: list[Protocol] = [tmserver.PROTOCOL, apertium.PROTOCOL, libretranslate.PROTOCOL, opuscat.PROTOCOL]
