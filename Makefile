# Needs Python 3.11 to 3.14, and the package index. docs/development.md explains each target.
# To choose the interpreter that builds the environments: make PYTHON=/path/to/python TARGET

ifndef PYTHON
PYTHON := $(shell for python in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$python tools/interpreter.py 2>/dev/null && echo $$python && break; done)
endif

# Each runs a command in an environment, which it first builds if that is missing or stale.
# If no interpreter is suitable, python3 is asked, and says why it is not.
RUN = "$(or $(PYTHON),python3)" tools/interpreter.py && "$(PYTHON)" tools/environments.py
MAIN = $(RUN) main
COMPAT = $(RUN) compat

.PHONY: help reproduce test test-notebooks lint test-compat formal lab pdf site bench wheel locks
# The targets share results/, and each uses every core by itself.
.NOTPARALLEL:

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-15s %s\n", $$1, $$2 }' Makefile

reproduce: ## Execute the notebooks in place, and regenerate results/
	$(MAIN) python -m tools.notebooks reproduce

test: lint ## Check the code, then that the notebooks and results/ are what a fresh run gives
	$(MAIN) python -m pytest -q --numprocesses=auto --dist=worksteal
	$(MAIN) python -m tools.notebooks check

test-notebooks: ## Only the last of those: nbval, and the comparison with results/
	$(MAIN) python -m tools.notebooks check

lint: ## Only the static checks: ruff, mypy and import-linter
	$(MAIN) ruff check
	$(MAIN) ruff format --check
	$(MAIN) mypy
	$(MAIN) lint-imports

# PYTHONSAFEPATH keeps the checkout off sys.path, so `import paperlib` finds the wheel.
test-compat: wheel ## Test the wheel on mpmath 1.3 without gmpy2, and against sympy, scipy and findiff
	$(COMPAT) env PYTHONSAFEPATH=1 pytest -q --numprocesses=auto --dist=worksteal \
		--override-ini='norecursedirs=tools .*' --ignore=tests/test_environment.py --pyargs paperlib tests/

formal: ## Check the proofs for all sizes, and that they are of the paper's claims (needs Coq)
	$(MAIN) python -m tools.formal

# JupyterLab hides the figures of a notebook until it is trusted.
lab: ## Open the notebooks in JupyterLab (options go in ARGS)
	$(MAIN) jupyter trust notebooks/*.ipynb
	$(MAIN) env JUPYTER_PREFER_ENV_PATH=1 jupyter lab notebooks/00_overview.ipynb --ServerApp.root_dir=. $(ARGS)

pdf: build/errata.pdf ## Typeset the errata as build/errata.pdf (needs TeX)

build/errata.pdf: results/errata.tex
	@command -v pdflatex >/dev/null || { echo "This needs pdflatex, from TeX Live or MacTeX. On Debian or Ubuntu: \
	apt install texlive-latex-recommended" >&2; exit 1; }
	mkdir -p build
	pdflatex -halt-on-error -interaction=batchmode -output-directory=build $<

# The site offers the PDF if there is one, so bring that up to date first.
site: $(wildcard build/errata.pdf) ## Build the results, notebooks, manual and API reference as a site in build/site
	$(MAIN) python -m tools.site

bench: wheel ## Measure speed and accuracy, and rewrite docs/measurements (options go in ARGS)
	$(COMPAT) python -m benchmarks $(ARGS)

wheel: ## Build the wheel in build/wheel, and install it in the second environment
	rm -rf build/wheel
	$(COMPAT) hatchling build --target wheel --directory build/wheel
	$(COMPAT) python -m pip install --quiet --no-deps --no-index --force-reinstall build/wheel/*.whl

LOCK = uv pip compile pyproject.toml --universal --python-version 3.11 --quiet --custom-compile-command "make locks"
locks: ## Resolve pyproject.toml into requirements/ (ARGS=--upgrade takes newer versions)
	$(MAIN) sh -c '$(LOCK) --group main -o requirements/main.txt $(ARGS) && \
		$(LOCK) --group compat -o requirements/compat.txt $(ARGS)'
