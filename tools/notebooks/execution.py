"""Execute notebooks side by side, each in a new kernel of this very interpreter. Nothing is saved here."""

import asyncio
import os
import re
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from tools.notebooks.files import NotebookError, read

CELL_TIMEOUT = 1200  # seconds
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def execute_all(paths: Sequence[Path], environment: dict[str, str]) -> dict[Path, NotebookNode]:
    """The notebooks with new outputs. The first failure stops the rest, and raises NotebookError."""
    notebooks = {path: read(path) for path in paths}
    try:
        asyncio.run(_execute_together(notebooks, environment))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
    return notebooks


async def _execute_together(notebooks: dict[Path, NotebookNode], environment: dict[str, str]) -> None:
    free_cores = asyncio.Semaphore(os.cpu_count() or 1)

    async def take_turn(path: Path) -> None:
        async with free_cores:
            start = time.perf_counter()
            await _execute(notebooks[path], path, environment)
            print(f"ran {path} in {time.perf_counter() - start:.0f} s", flush=True)

    async with asyncio.TaskGroup() as tasks:
        for path in notebooks:
            tasks.create_task(take_turn(path))


async def _execute(notebook: NotebookNode, path: Path, environment: dict[str, str]) -> None:
    # With no folder to search, "python3" is ipykernel's built-in kernel, whatever the user has installed by that name.
    kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook, kernel, timeout=CELL_TIMEOUT, record_timing=False, coalesce_streams=True, store_widget_state=False
    )
    # Not client.async_execute: it takes over Ctrl-C for its own kernel alone.
    try:
        await client.async_start_new_kernel(cwd=str(path.parent), env=environment, stderr=subprocess.DEVNULL)
        await client.async_start_new_kernel_client()
        for index in range(len(notebook.cells)):
            await _execute_cell(client, index, path)
    finally:
        if client.kc:
            client.kc.stop_channels()
        if kernel.has_kernel:
            await kernel.shutdown_kernel(now=True)


async def _execute_cell(client: NotebookClient, index: int, path: Path) -> None:
    cell = client.nb.cells[index]
    if cell.cell_type != "code":
        return
    cell.update(outputs=[], execution_count=None)  # nbclient passes over a cell that has been emptied
    try:
        await client.async_execute_cell(cell, index, execution_count=client.code_cells_executed + 1)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        task = asyncio.current_task()
        if task and task.cancelling():  # nbclient reports an interruption as a dead kernel
            raise asyncio.CancelledError from None
        raise NotebookError(f"{path}, cell {index + 1}: {COLOUR_CODE.sub('', str(error)).strip()}") from None
