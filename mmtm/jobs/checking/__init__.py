"""Quality assurance: runs the checks over bilingual files and jobs."""
