import type { CSSProperties, ReactNode } from 'react';
import classes from './layout.module.css';

interface ScreenProps {
  title: ReactNode;
  /** Beside the title: a subtitle, tabs or filters. */
  aside?: ReactNode;
  actions?: ReactNode;
  /** No padding and no scrolling, for a screen that lays out its own panes. */
  flush?: boolean;
  children: ReactNode;
}

export function Screen({ title, aside, actions, flush, children }: ScreenProps): ReactNode {
  return (
    <main className={classes.screen}>
      <header className={classes.header}>
        <h1>{title}</h1>
        <div className={classes.aside}>{aside}</div>
        {actions}
      </header>
      <div className={flush ? classes.flush : classes.body}>{children}</div>
    </main>
  );
}

interface PanelProps {
  title: string;
  hint?: ReactNode;
  actions?: ReactNode;
  /** No padding, for a table that runs to the edges. */
  flush?: boolean;
  className?: string;
  style?: CSSProperties;
  children: ReactNode;
}

export function Panel({
  title,
  hint,
  actions,
  flush,
  className = '',
  style,
  children,
}: PanelProps): ReactNode {
  return (
    <section className={`${classes.panel} ${className}`} style={style} aria-label={title}>
      <div className={classes.panelHead}>
        <h2>{title}</h2>
        <span className={classes.hint}>{hint}</span>
        {actions}
      </div>
      <div className={classes.panelBody} data-flush={flush || undefined}>
        {children}
      </div>
    </section>
  );
}

export function Figures({ children }: { children: ReactNode }): ReactNode {
  return <div className={classes.figures}>{children}</div>;
}

interface FigureProps {
  label: string;
  value: ReactNode;
  detail?: ReactNode;
  /** Leads to the rows behind the number. */
  onClick?: () => void;
}

/** A headline number, inside `Figures`. */
export function Figure({ label, value, detail, onClick }: FigureProps): ReactNode {
  const Tag = onClick ? 'button' : 'div';
  return (
    <Tag className={classes.figure} onClick={onClick} data-figure={label}>
      <span className={classes.label}>{label}</span>
      <span className={classes.value} data-value>
        {value}
      </span>
      <span className={classes.label}>{detail}</span>
    </Tag>
  );
}
