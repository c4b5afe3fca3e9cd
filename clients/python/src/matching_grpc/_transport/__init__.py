"""Calls that outlast lost connections. All of it blocks; the asyncio classes await it."""
