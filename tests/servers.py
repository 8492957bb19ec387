"""Scratch databases and roles on the PostgreSQL server that MMTM_TEST_POSTGRES names."""

import secrets
from contextlib import contextmanager

import psycopg
from sqlalchemy import make_url

PEOPLE = ("admin", "anna", "bela", "cili")


class Server:
    """The databases belong to an ordinary role, as a team's would."""

    def __init__(self, url):
        self._url, self._suffix, self.password = make_url(url), secrets.token_hex(4), secrets.token_hex(8)
        self._connection = psycopg.connect(url, autocommit=True)
        self.sql = self._connection.execute

    def __enter__(self):
        for name in PEOPLE:
            self.sql(f"CREATE ROLE {self.role(name)} LOGIN PASSWORD '{self.password}'")
        return self

    def __exit__(self, *_):
        for name in PEOPLE:
            self.sql(f"DROP ROLE {self.role(name)}")
        self._connection.close()

    def role(self, name):
        return f"{name}_{self._suffix}"

    def url(self, database, name):
        """The same database, for another person."""
        url = make_url(database).set(username=self.role(name), password=self.password)
        return url.render_as_string(hide_password=False)

    @contextmanager
    def database(self, options=""):
        name = f"mmtm_{secrets.token_hex(6)}"
        self.sql(f"CREATE DATABASE {name} OWNER {self.role('admin')} {options}")
        try:
            yield self.url(self._url.set(database=name), "admin")
        finally:
            self.sql(f"DROP DATABASE {name} WITH (FORCE)")
