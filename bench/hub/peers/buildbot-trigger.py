# Keeps one login to Buildbot open, and reports each commit id on standard input as a change.
import sys

from twisted.cred.credentials import UsernamePassword
from twisted.internet import reactor, stdio
from twisted.protocols.basic import LineReceiver
from twisted.spread.pb import PBClientFactory


class Changes(LineReceiver):
    delimiter = b"\n"

    def __init__(self, master):
        self.master = master

    def lineReceived(self, line):
        change = dict(who="bench", files=["0"], comments="Change", branch="main", revision=line.decode())
        self.master.callRemote("addChange", dict(change, category=None, project="", repository=""))


factory = PBClientFactory()
reactor.connectTCP("127.0.0.1", int(sys.argv[1]), factory)
factory.login(UsernamePassword(b"bench", b"bench")).addCallback(lambda master: stdio.StandardIO(Changes(master)))
reactor.run()
