import importlib, json, os, sys, time
highspy = importlib.import_module("highspy"); np = importlib.import_module("numpy"); sparse = importlib.import_module("scipy.sparse")
V=os.environ.get("V","")
inst=json.load(open(sys.argv[1])); m=inst["machines"]; jobs=inst["jobs"]; kind=inst["objective"]["type"]; n=len(jobs)
def is_open(j,t): return int(j.get("release",0))<t<=int(j.get("deadline",t)) and not any(int(a)<t<=int(b) for a,b in j.get("unavailable",[])+inst.get("breaks",[]))
from collections import Counter
load=Counter()
for j in sorted(jobs,key=lambda j:int(j["release"])):
    t=0;k=0
    while k<m:
        t+=1
        if load[t]<m and is_open({**j,"deadline":t},t): load[t]+=1;k+=1
H=max(load)+m
cols=[];rows=[];const=0
def col(c,lo=0,hi=1,i=False): cols.append((c,lo,hi,i)); return len(cols)-1
def f(j,t):
    w=int(j.get("weight",1));d=int(j.get("due",0))
    return w*{"completion":t,"squared-completion":t*t,"tardiness":max(t-d,0),"squared-tardiness":max(t-d,0)**2,"late-jobs":int(t>d)}[kind]
cap={t:{} for t in range(1,H+1)}; cnt={t:{} for t in range(1,H+1)}
for j in jobs:
    P=[t for t in range(1,H+1) if is_open(j,t)]
    if kind=="late-jobs" and "deadline" not in j:
        const+=int(j.get("weight",1)); u=col(-int(j.get("weight",1)),i=True); x=[]
        for t in P:
            if t<=int(j["due"]): x.append(col(0)); cap[t][x[-1]]=1; rows.append(({x[-1]:1,u:-1},-np.inf,0))
        rows.append((dict.fromkeys(x,1)|{u:-m},0,0)); continue
    x=[col(0,i="x" in V) for t in P]
    for t,c in zip(P,x): cap[t][c]=1
    rows.append((dict.fromkeys(x,1),m,m))
    const+=f(j,P[-1]); K=len(P)
    z={k:col(f(j,P[k])-f(j,P[k+1]),i=True) for k in range(m-1,K-1) if f(j,P[k])<f(j,P[k+1])}
    for k in z:
        if k+1 in z: rows.append(({z[k]:1,z[k+1]:-1},-np.inf,0))
    last=None
    for k in range(K):
        if k-1 in z: last=z[k-1]
        if last is not None: rows.append(({x[k]:1,last:1},-np.inf,1))
    if "s" in V:
        for k in range(K-1):
            r=Counter(); c=0
            for q in range(k,k+m):
                if q>=K-1: c+=1
                else:
                    e=[a for a in z if a<=q]
                    if e: r[z[e[-1]]]-=1
            if r: rows.append((dict.fromkeys(x[:k+1],1)|dict(r),c,np.inf))
    for t in cnt:
        e=[a for a in z if P[a]<=t]
        if e and t<P[-1]: cnt[t][z[e[-1]]]=1
rows+=[(r,-np.inf,m) for r in cap.values() if r]
if "n" in V:
    for t,r in cnt.items():
        if r: rows.append((r|{col(0,0,n,True):-1},0,0))
lp, kinds = highspy.HighsLp(), highspy.HighsVarType
r, c, v = zip(*((i, k, a) for i, (row, _, _) in enumerate(rows) for k, a in row.items()))
matrix = sparse.csc_matrix((v, (r, c)), shape=(len(rows), len(cols)), dtype=float)
lp.num_row_, lp.num_col_ = matrix.shape
lp.col_cost_, lp.col_lower_, lp.col_upper_, integer = np.array(cols, float).T
lp.row_lower_, lp.row_upper_ = np.array([row[1:] for row in rows], float).T
lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
lp.integrality_ = [kinds.kInteger if i else kinds.kContinuous for i in integer]
lp.offset_=const
h=highspy.Highs()
for o in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.999, "time_limit": float(sys.argv[2]), "threads": 1}.items(): h.setOptionValue(*o)
h.passModel(lp); s=time.process_time(); h.run(); i=h.getInfo()
print(V,round(time.process_time()-s,2),i.objective_function_value,i.mip_dual_bound,i.mip_node_count)
