"""What an import took, assumed and left out."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class ImportReport:
    """Each item is one sentence for the user."""

    took: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def text(self, title: str) -> str:
        parts = [f"{title}\n{'=' * len(title)}\n"]
        for heading, items in (
            ("Taken", self.took),
            ("Assumed", self.assumed),
            ("Left out", self.left_out),
        ):
            lines = "".join(f"- {item}\n" for item in dict.fromkeys(items)) or "Nothing.\n"
            parts.append(f"{heading}\n{'-' * len(heading)}\n{lines}")
        return "\n".join(parts)
